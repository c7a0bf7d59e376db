const K = [3, 1];
fn f(l) { l.sort(|a, b| a - b); push(l, global::K[0] << 1); if 1 in l { `${l[0]}` } else { #{ a: l }.a } }
model { app {
    switch K.len { 0 | 1 => name = "a", 2..9 if true => { name = f(K) } _ => return }
    try { throw [1] } catch (e) { do { name = e[0] } until true }
} }

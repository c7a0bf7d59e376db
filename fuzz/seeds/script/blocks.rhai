let base = "v" + 1
fn twice(x) { x * 2 }
model {
    app {
        name = `${base}-${twice(2)}` // note
        price = 1.10
        tags("c", 'd'); more += [0x10, 1_0]
        hosts { "a.b" { port = 1 } }
        tree.next.leaf = -1e3
        any = #{ a: [null, true] }
        if jobs > 1 { flag = true } else { proxy = null }
    }
}

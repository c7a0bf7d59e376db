model {
    tasks {
        for n in ["a", "b"].map(|x| x.to_upper()) { `t${n}`(pack) { level = 1 } }
        all { label = $("app.name") }
    }
}

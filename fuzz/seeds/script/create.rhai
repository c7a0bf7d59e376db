model { tasks { c(pack) { level = switch 1 { 1 => 2, _ => 3 } } } }

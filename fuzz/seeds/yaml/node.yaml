name: 1.10
wide: 0xFF
ratio: 0.5
price: "1.50"
wait: 1h 30m
pair: [1, 2]
grid: [[1, ~], []]
set: [b, a]
hash: [2, 1]
ports: {80: 8080}
hosts: {a.b: &p {addr: "::1", ext: {x: 1}}}
peer: [*p, {<<: *p, port: 1}]
mode: {disk: {size: 4}}
store: {type: file, path: x}
tree: {next: {leaf: 1e3}}
any: {a: [1, true]}
lazy: now
later: [1]
maven: {optional: true}

tasks:
  a: {type: pack, peers: [{port: 1}]}
  b: {type: pack, after: tasks.a}

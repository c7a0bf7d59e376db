plugins:
  - tasks
archive:
  name: "1.10"
  retries: 5
  proxy: null
  dir: /srv/app/out
  timeout: "1h 30m"
  packing:
    zip:
      level: 9
  title: "no"
  built_by: tasks.zip
  mirrors:
    - url: eu
    - url: us
  signing:
    key: release.asc
  ext:
    channel: beta
tasks:
  zip:
    type: pack
    label: "é \"x\"\n"
    level: 0
  send:
    type: upload
    hosts:
      - a
      - b

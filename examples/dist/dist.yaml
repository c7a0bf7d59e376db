# The same settings as dist.toml.
plugins: [archive, checksum]

layout:
  build_dir: ../../target

project:
  name: dist
  version: 0.1.0

archive:
  sources: [src, Cargo.toml, README.md]
  retries: 3
  compression:
    level: 9
  checksum:
    style: gnu
  ext:
    channel: beta

tasks:
  pack:
    label: dist-${project.version}-${archive.channel}.tar.gz

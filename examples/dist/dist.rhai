// The same settings as dist.toml.
apply("archive");
apply("checksum");

let release = true;
fn file_name(version, channel) { `dist-${version}-${channel}.tar.gz` }

model {
    layout { build_dir = "../../target" }
    project {
        name = "dist"
        version = "0.1.0"
    }
    archive {
        sources "src"
        for file in ["Cargo.toml", "README.md"] { sources file }
        retries = 3
        compression { level = if release { 9 } else { 1 } }
        checksum { style = "gnu" }
        ext { channel = "beta" }
    }
    tasks {
        pack { label = file_name($("project").version, $("archive.channel")) }
    }
}

//! The inputs of the `app` workload: a host with 20 sections of 25 settings, one of which has a flag.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

pub const ARGUMENTS: [&str; 6] = ["host", "--p0-jobs", "8", "--p7-jobs", "2", "input.txt"];

/// Writes a user's file and a project's file, and moves to a subdirectory of the project. Returns
/// the path of the user's file. The project's file sets a fifth of the settings.
pub fn enter_project() -> PathBuf {
    let root = env::current_exe().expect("the program's path").with_file_name("app-project");
    let mut text = String::new();
    for n in 0..20 {
        writeln!(
            text,
            "[p{n}]\njobs = {n}\ncount_a = {n}\nname_a = \"name {n}\"\non_a = true\nlist_a = [\"a\", \"b\"]\n"
        )
        .expect("a string takes any text");
    }
    for directory in [".git", "src"] {
        fs::create_dir_all(root.join(directory)).expect("a writable build directory");
    }
    for (name, text) in [("host.toml", &*text), ("user.toml", "[p1]\ncount_c = 5\n")] {
        fs::write(root.join(name), text).expect("a writable build directory");
    }
    env::set_current_dir(root.join("src")).expect("the directory that was just made");
    root.join("user.toml")
}

/// Declares a struct with 25 settings. The attributes in brackets go on the first.
#[macro_export]
macro_rules! section {
    ($(#[$attribute:meta])* $name:ident [$(#[$first:meta])*]) => {
        $crate::section! {
            @fields $(#[$attribute])* $name [$(#[$first])*]
            u32: count_a count_b count_c count_d count_e count_f count_g count_h;
            String: name_a name_b name_c name_d name_e name_f;
            bool: on_a on_b on_c on_d on_e on_f;
            Vec<String>: list_a list_b list_c list_d;
        }

        impl $name {
            fn checksum(&self) -> u64 {
                let numbers = self.jobs + self.count_a + self.count_b + self.count_c;
                u64::from(numbers) + (self.name_a.len() + self.list_a.len()) as u64
            }
        }
    };
    (@fields $(#[$attribute:meta])* $name:ident [$(#[$first:meta])*] $($type:ty: $($field:ident)*;)*) => {
        $(#[$attribute])*
        #[allow(dead_code, reason = "most fields are only there to be loaded")]
        struct $name {
            /// How many jobs to run at once.
            $(#[$first])*
            jobs: u32,
            $($($field: $type,)*)*
        }
    };
}

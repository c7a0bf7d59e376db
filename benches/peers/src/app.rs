use std::path::PathBuf;

use clap::Parser;
use figment::Figment;
use figment::providers::{Env, Format, Serialized, Toml};
use probe::Probe;
use serde::Deserialize;

macro_rules! sections {
    ($($key:ident $flag:ident $section:ident,)*) => {
        $(probe::section!(#[derive(Default, Deserialize)] #[serde(default)] $section []);)*

        #[derive(Default, Deserialize)]
        #[serde(default)]
        struct Settings {
            $($key: $section,)*
        }

        #[derive(Parser)]
        struct Arguments {
            files: Vec<PathBuf>,
            $(
                /// How many jobs to run at once.
                #[arg(long)]
                $flag: Option<u32>,
            )*
        }

        fn with_flags(mut figment: Figment, arguments: &Arguments) -> Figment {
            $(if let Some(jobs) = arguments.$flag {
                figment = figment.merge(Serialized::default(concat!(stringify!($key), ".jobs"), jobs));
            })*
            figment
        }

        fn checksum(settings: &Settings) -> u64 {
            [$(settings.$key.checksum()),*].iter().sum()
        }
    };
}

sections! {
    p0 p0_jobs Section0, p1 p1_jobs Section1, p2 p2_jobs Section2, p3 p3_jobs Section3,
    p4 p4_jobs Section4, p5 p5_jobs Section5, p6 p6_jobs Section6, p7 p7_jobs Section7,
    p8 p8_jobs Section8, p9 p9_jobs Section9, p10 p10_jobs Section10, p11 p11_jobs Section11,
    p12 p12_jobs Section12, p13 p13_jobs Section13, p14 p14_jobs Section14, p15 p15_jobs Section15,
    p16 p16_jobs Section16, p17 p17_jobs Section17, p18 p18_jobs Section18, p19 p19_jobs Section19,
}

pub fn whole_run(probe: &mut Probe, _: usize) -> u64 {
    let user_file = probe::app::enter_project();
    probe.measure(|| {
        let arguments = Arguments::parse_from(probe::app::ARGUMENTS);
        // `Toml::file` searches upwards for a relative path.
        let figment = Figment::from(Toml::file(user_file))
            .merge(Toml::file("host.toml"))
            .merge(Env::prefixed("HOST_").split("__"));
        let settings: Settings = with_flags(figment, &arguments).extract().unwrap();
        checksum(&settings) + arguments.files.len() as u64
    })
}

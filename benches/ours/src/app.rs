use std::path::PathBuf;

use enhance::cli::App;
use enhance::prelude::*;
use probe::Probe;

#[derive(clap::Parser)]
struct Arguments {
    files: Vec<PathBuf>,
}

macro_rules! plugins {
    ($($element:ident $plugin:ident $section:ident,)*) => {
        $(
            probe::section!(#[derive(Managed)] $section [#[managed(flag)]]);

            struct $plugin;

            #[rules]
            impl $plugin {
                #[model]
                fn $element(_: &mut Dsl<$section>) {}
            }
        )*

        fn add_plugins(model: &mut Model) -> enhance::Result<()> {
            $(model.apply($plugin)?;)*
            Ok(())
        }

        /// Reads every section, because the peer cannot skip any.
        fn checksum(model: &Model) -> enhance::Result<u64> {
            Ok([$(model.get::<$section>(stringify!($element))?.checksum()),*].iter().sum())
        }
    };
}

plugins! {
    p0 Plugin0 Section0, p1 Plugin1 Section1, p2 Plugin2 Section2, p3 Plugin3 Section3,
    p4 Plugin4 Section4, p5 Plugin5 Section5, p6 Plugin6 Section6, p7 Plugin7 Section7,
    p8 Plugin8 Section8, p9 Plugin9 Section9, p10 Plugin10 Section10, p11 Plugin11 Section11,
    p12 Plugin12 Section12, p13 Plugin13 Section13, p14 Plugin14 Section14, p15 Plugin15 Section15,
    p16 Plugin16 Section16, p17 Plugin17 Section17, p18 Plugin18 Section18, p19 Plugin19 Section19,
}

pub fn whole_run(probe: &mut Probe, _: usize) -> u64 {
    let user_file = probe::app::enter_project();
    let mut total = 0;
    probe.measure(|| {
        let app = App::new("host").user_file(user_file).args(probe::app::ARGUMENTS);
        app.plugins(add_plugins).run_model(|arguments: Arguments, model: &Model| {
            total = checksum(model)? + arguments.files.len() as u64;
            Ok(())
        })
    });
    total
}

use enhance::prelude::*;

#[derive(Managed)]
struct Job {
    n: u8,
}

#[enhance]
impl Job {
    pub fn visit<F: Fn(u8)>(&self, _: F) {}

    pub fn fill(&self, _: &mut Vec<u8>, _: &[&str]) {}

    pub fn tune(&self, #[cfg(unix)] _mode: u8) {}

    #[managed(incubating)]
    fn private(&self) {}

    #[managed(secret)]
    pub fn reveal(&self) {}
}

fn main() {}

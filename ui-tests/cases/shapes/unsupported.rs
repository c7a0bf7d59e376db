use enhance::prelude::*;

#[derive(Managed)]
struct View<'s, 'l: 's> {
    short: &'s str,
    long: &'l str,
}

#[derive(Managed)]
#[enhance(coerce)]
struct Point(u8, u8);

#[derive(Managed)]
enum Shape {
    Line(u8, u8),
}

#[derive(Managed)]
enum Never {}

#[derive(Managed)]
union Bits {
    whole: u16,
}

// Their uses raise nothing more.
#[derive(Managed)]
struct Canvas {
    view: View<'static, 'static>,
    point: Point,
    shape: Shape,
}

fn main() {}

//! Ordinary Rust inside a block.

use super::*;

fn doubled(number: u32) -> u32 {
    number * 2
}

fn check(is_fine: bool) -> Result<(), String> {
    if is_fine { Ok(()) } else { Err("not fine".into()) }
}

struct Point {
    x: u32,
    y: u32,
}

#[test]
fn statements_stand_in_branches_loops_and_arms() {
    let archive = archive(model! {
        archive: Archive {
            if doubled(1) == 3 { retries = 1 } else if let Some(n) = Some(4) && n > 3 { retries = n } else { retries = 2 }
            'names: for name in ["a", "skip", "b", "stop", "c"] {
                match name {
                    "skip" => continue,
                    "stop" => break 'names,
                    other if other < "b" => tags(other),
                    other => { tags += other.to_uppercase(); }
                }
            }
            let mut left = vec![1, 2];
            while let Some(number) = left.pop() { compression { level = number; } }
            loop { label = "once"; if left.is_empty() { break; } left.pop(); }
            { r#type = "inner"; }
            ["x", "y"].iter().for_each(|tag| { tags(*tag); fallback { level = 1; } });
        }
    });
    assert!(archive.fallback.is_some());
    assert_eq!(archive.tags, ["a", "B", "x", "y"]);
    assert_eq!((archive.retries, archive.compression.level), (4, 1));
    assert_eq!((&*archive.label, &*archive.r#type), ("once", "inner"));
}

#[test]
fn a_name_that_a_pattern_binds_is_rust_within_its_scope() {
    let archive = archive(model! {
        archive {
            let mut total = 0;
            for step in 1..=3 { total += step; }
            let Point { x, y: mut height } = Point { x: 1, y: 2 };
            height += x;
            let note = |text: &str| assert!(!text.is_empty());
            note("called");
            let mut point = Point { x: 0, y: 0 };
            point.x = height;
            { let mut retries = 1; retries += 1; label = retries; }
            retries = total + point.x + point.y;
        }
    });
    assert_eq!((archive.retries, &*archive.label), (9, "2"));
}

#[test]
fn expressions_are_left_as_they_are() {
    let archive = archive(model! {
        archive: Archive {
            const BASE: u32 = 10;
            fn tripled(number: u32) -> u32 { doubled(number) + number }
            macro_rules! sum { ($($term:expr),*) => { 0 $(+ $term)* }; }
            let _ = doubled(1);
            self::check(true)?;
            let pick = |n: u32| -> Option<u32> { if n == 0 { return None; } Some(n) };
            let Some(one) = pick(1) else { return Err("none") };
            let point = if one > 0 { Point { x: doubled(1), y: 0 } } else { Point { x: 0, y: 0 } };
            let arm = match pick(0) { Some(n) => doubled(n), None => tripled(1) };
            retries = sum!(BASE, point.x, point.y, arm, { doubled(2) });
            tags(BTreeMap::<u8, u8>::new().len(), one << 2, [1, 2].iter().fold(0, |a, b| a | b));
        }
    });
    assert_eq!(archive.retries, 19);
    assert_eq!(archive.tags, ["0", "4", "3"]);
}

#[test]
fn a_block_fails_with_any_displayable_error() {
    let blocks = [
        (model! { archive { retries = "x".parse::<u32>()?; } }, "invalid digit"),
        (model! { archive { return Err("returned"); } }, "returned"),
        (model! { archive { return Err("converted".into()); } }, "converted"),
        (model! { archive { Err(format!("last {}", 1)) } }, "last 1"),
        (model! { archive { self::check(false) } }, "not fine"),
        (model! { archive { return self::check(false); } }, "not fine"),
        (model! { archive { if doubled(1) == 2 { Err(7007) } else { Ok(()) } } }, "7007"),
        (
            model! { archive: Archive { compression { self::check(false)?; level = 1; } } },
            "not fine",
        ),
        (
            model! { archive: Archive { (0..1).for_each(|_| { compression { self::check(false)?; } }); } },
            "not fine",
        ),
        (model! { archive { panic!("gave up") } }, "gave up"),
    ];
    for (block, reason) in blocks {
        assert_mentions(&failure(block), &[reason, "archive", "control_flow.rs"]);
    }
}

#[test]
fn a_block_may_end_early_or_with_ok() {
    let archive = archive(model! {
        archive { retries = 1; if doubled(1) == 2 { return; } retries = 2; }
        archive { label = "a"; if doubled(1) == 2 { return Ok(()); } label = "b"; }
        archive: Archive { tags("t"); Ok(()) }
    });
    assert_eq!((archive.retries, &*archive.label, archive.tags.len()), (1, "a", 1));
}

#[test]
fn cfg_removes_blocks_statements_and_their_inputs() {
    let model = with(model! {
        #[cfg(any())]
        nowhere: NoSuchType { x = 1; }
        /// Documented.
        archive: Archive {
            #[cfg(any())]
            retries = $(NoSuchType).retries;
            #[cfg(test)]
            label = $(Project).version;
        }
        tasks {
            #[cfg(any())]
            gone(NoSuchType) {}
            kept(Pack) {}
        }
    });
    assert_eq!(model.value("archive.label").unwrap(), "1.2");
    assert_eq!(model.names("tasks").unwrap(), ["pack", "upload-all", "kept"]);
}

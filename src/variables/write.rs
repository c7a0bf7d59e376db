//! Writing environment variables, whose names are matched against the value that receives them.

use super::search::{after_variable_word, find_variable, variable_word};
use enhance_engine::write::Cursor;
use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, push_segments};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::schema::Shape;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::wording::{listing, nearest};

/// Writes variables, each keyed by its name less the prefix. The environment has no order, so they
/// are given one: a variant's tag before its fields, and list elements by position.
pub fn write_variables(cursor: &mut Cursor<'_>, variables: Vec<Entry>, source: &SourceOptions) {
    let mut writes = Vec::new();
    for Entry { key, item } in variables {
        let mut paths = find_variable(cursor.schema(), Some(cursor.view()), &key);
        match paths.len() {
            0 => cursor.warn(unmatched(cursor, &key, &item.origin).with_origin(item.origin)),
            1 => writes.extend(paths.pop().map(|path| (path, item))),
            _ => cursor.report(ambiguous_variable(&cursor.path(), &paths).with_origin(item.origin)),
        }
    }
    let schema = cursor.schema();
    writes.sort_by_cached_key(|(path, _)| {
            let rank = |segment: &Segment| match segment {
                Segment::Index(position) => (*position, String::new()),
                Segment::Key(key) | Segment::Variable(key) => {
                    let is_tag = schema.any_nested(
                        |it| matches!(&it.shape, Shape::Enum(choice) if choice.tagging.key() == Some(key)),
                    );
                    (usize::from(!is_tag), key.clone())
                }
            };
            path.iter().map(rank).collect::<Vec<_>>()
        });
    for ((path, first), (other, second)) in writes.iter().zip(writes.iter().skip(1)) {
        if path == other {
            let mut whole = cursor.path();
            push_segments(&mut whole, path);
            let problem = Problem::new(ProblemKind::Duplicate, format!("`{whole}` is set twice"))
                .with_note(format!("it is also set by the {}", first.origin))
                .with_help("unset one of the two");
            cursor.report(problem.with_path(whole).about_key().with_origin(second.origin.clone()));
        }
    }
    for (path, item) in writes {
        cursor.write(item.under(path), source);
    }
}

fn unmatched(cursor: &Cursor<'_>, name: &str, origin: &Origin) -> Problem {
    let view = cursor.view().unwrapped();
    let problem = Problem::new(
        ProblemKind::UnknownName,
        format!("no property of {} matches, so it is ignored", view.title(&cursor.path())),
    );
    let mut known = Vec::new();
    view.walk(&enhance_runtime::route::Trail::Root(""), &mut |trail, part| {
        if part.property.is_some_and(|(_, it)| !it.is_internal() && !it.is_flattened())
            && !matches!(part.schema.core().shape, Shape::Struct(_))
            && known.len() < MOST_SUGGESTED
        {
            known.push(variable_word(&trail.path()));
        }
    });
    let known = || known.iter().map(String::as_str);
    let is_below = |word: &&str| after_variable_word(word, name).is_some_and(|it| !it.is_empty());
    let prefix = origin.variable().and_then(|it| it.strip_suffix(name)).unwrap_or_default();
    let whole = |words: Vec<&str>| -> Vec<String> {
        words.iter().map(|word| format!("{prefix}{word}")).collect()
    };
    match (known().filter(is_below).collect::<Vec<_>>(), nearest(name, known())) {
        (below, _) if !below.is_empty() => {
            problem.with_help(format!("it names a table; set {}", listing(&whole(below), "or")))
        }
        (_, near) if near.is_empty() || near == [name] => problem,
        (_, near) => problem.with_suggestions(&whole(near)),
    }
}
const MOST_SUGGESTED: usize = 500;

/// The problem with a variable whose name can mean each of `paths` below `root`.
pub fn ambiguous_variable(root: &str, paths: &[Vec<Segment>]) -> Problem {
    let print = |segments: &Vec<Segment>| {
        let mut path = root.to_owned();
        push_segments(&mut path, segments);
        path
    };
    let printed: Vec<_> = paths.iter().map(print).collect();
    Problem::new(ProblemKind::Ambiguous, format!("the name could mean {}", listing(&printed, "or")))
        .with_help("write `__` between two levels to tell them apart")
}

/// Writes `item`, which may be the rest of a variable's name that a container passed on to its
/// element.
pub fn write_item(cursor: &mut Cursor<'_>, item: Item, source: &SourceOptions) {
    match item.data {
        Data::At(Segment::Variable(key), item) if !cursor.schema().core().is_container() => {
            write_variables(cursor, vec![Entry { key, item: *item }], source);
        }
        data => cursor.write(data.at(item.origin), source),
    }
}

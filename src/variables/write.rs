//! Writing environment variables, whose names are matched against the value that receives them.

use enhance_engine::write::Cursor;
use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, push_segments};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Trail;
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::source::SourceOptions;
use enhance_runtime::wording::{listing, nearest};

use super::search::{after_variable_word, find_variable, variable_word};

/// How many properties are compared with an unmatched name to find suggestions.
const MAX_CANDIDATES: usize = 500;

/// Writes variables, each keyed by its name without the prefix. The environment has no order, so they
/// are given one: a variant's tag before its fields, and list elements by position.
pub fn write_variables(cursor: &mut Cursor<'_>, variables: Vec<Entry>, options: &SourceOptions) {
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
        path.iter().map(|segment| write_order(schema, segment)).collect::<Vec<_>>()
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
        cursor.write(item.under(path), options);
    }
}

/// Sorts tags before other keys, and list elements by position.
fn write_order(schema: &'static Schema, segment: &Segment) -> (usize, String) {
    match segment {
        Segment::Index(position) => (*position, String::new()),
        Segment::Key(key) | Segment::Variable(key) => {
            let is_tag = schema.any_nested(|nested| match &nested.shape {
                Shape::Enum(choice) => choice.tagging.key() == Some(key),
                _ => false,
            });
            (usize::from(!is_tag), key.clone())
        }
    }
}

/// The warning for a variable that matches no property.
fn unmatched(cursor: &Cursor<'_>, name: &str, origin: &Origin) -> Problem {
    let view = cursor.view().unwrapped();
    let problem = Problem::new(
        ProblemKind::UnknownName,
        format!("no property of {} matches, so it is ignored", view.title(&cursor.path())),
    );
    let mut known = Vec::new();
    view.walk(&Trail::Root(""), &mut |trail, part| {
        if part
            .property
            .is_some_and(|(_, property)| !property.is_internal() && !property.is_flattened())
            && !matches!(part.schema.core().shape, Shape::Struct(_))
            && known.len() < MAX_CANDIDATES
        {
            known.push(variable_word(&trail.path()));
        }
    });
    let known = || known.iter().map(String::as_str);
    let is_below =
        |word: &&str| after_variable_word(word, name).is_some_and(|rest| !rest.is_empty());
    let prefix =
        origin.variable().and_then(|variable| variable.strip_suffix(name)).unwrap_or_default();
    let with_prefix = |words: Vec<&str>| -> Vec<String> {
        words.iter().map(|word| format!("{prefix}{word}")).collect()
    };
    let below = with_prefix(known().filter(is_below).collect());
    if !below.is_empty() {
        return problem.with_help(format!("it names a table; set {}", listing(&below, "or")));
    }
    let near = nearest(name, known());
    if near == [name] { problem } else { problem.with_suggestions(&with_prefix(near)) }
}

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
pub fn write_item(cursor: &mut Cursor<'_>, item: Item, options: &SourceOptions) {
    match item.data {
        Data::At(Segment::Variable(key), item) if !cursor.schema().core().is_container() => {
            write_variables(cursor, vec![Entry { key, item: *item }], options);
        }
        data => cursor.write(data.at(item.origin), options),
    }
}

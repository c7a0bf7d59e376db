//! Writing environment variables, whose names are matched against the value that receives them.

use enhance_engine::secrecy::{first_secret_key, hide_secret_keys, without_keys};
use enhance_engine::sorting::sort_by_key;
use enhance_engine::write::Cursor;
use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, parse_path, push_segments};
use enhance_runtime::problem::{Problem, ProblemKind};
use enhance_runtime::route::Trail;
use enhance_runtime::schema::Shape;
use enhance_runtime::source::SourceOptions;
use enhance_runtime::wording::{listing, nearest, shorten};
use indexmap::IndexMap;

use super::conflicts::{MatchedVariable, report_conflicts};
use super::reading::{Lookalike, Reading, VariableTarget};
use super::search::{MAX_SEGMENTS, find_readings};
use super::words::{after_variable_word, variable_word};

/// How many properties are compared with an unmatched name to find suggestions.
const MAX_CANDIDATES: usize = 500;
const AMBIGUITY_HELP: &str = "write `__` between two levels to tell them apart";

/// Writes variables, each keyed by its name without the prefix. The environment has no order, so they
/// are given one: a variant's tag before its fields, and list elements by position.
pub fn write_variables(cursor: &mut Cursor<'_>, variables: Vec<Entry>, options: &SourceOptions) {
    // An element's own path counts towards the limit, as it does in an argument.
    let depth = parse_path(&cursor.path()).map_or(0, |segments| segments.len());
    let max_segments = options
        .max_depth
        .map_or(MAX_SEGMENTS, |levels| levels.saturating_add(1).saturating_sub(depth));
    let read = |cursor: &Cursor<'_>, name: &str| {
        find_readings(cursor.schema(), Some(cursor.view()), name, max_segments)
    };
    let mut matched = Vec::new();
    let mut undecided = Vec::new();
    for mut entry in variables {
        match read(cursor, &entry.key).map(<[Reading; 1]>::try_from) {
            Some(Ok([reading])) => {
                if first_secret_key(cursor.view(), &reading.path).is_some() {
                    entry.item.origin = without_keys(&entry.item.origin);
                }
                matched.push(MatchedVariable { reading, entry });
            }
            _ => undecided.push(entry),
        }
    }
    sort_by_key(&mut matched, |variable| write_order(&variable.reading));
    report_conflicts(cursor, &matched);

    // A newly selected variant has other fields and keys, so names inside enums are matched again.
    let mut has_selected = false;
    let mut for_containers: IndexMap<_, Vec<Entry>> = IndexMap::new();
    for variable in matched {
        let selects = variable.selection().is_some();
        let MatchedVariable { mut reading, entry } = variable;
        if has_selected
            && reading.enters_enum
            && let Some(Ok([again])) = read(cursor, &entry.key).map(<[Reading; 1]>::try_from)
        {
            reading = again;
        }
        has_selected |= selects;
        if let Some(lookalike) = &reading.lookalike {
            cursor.warn(added_beside(lookalike).with_origin(entry.item.origin.clone()));
        }
        let mut path = reading.into_written_path();
        match path.pop_if(|last| matches!(last, Segment::Variable(_))) {
            Some(Segment::Variable(rest)) => {
                for_containers.entry(path).or_default().push(Entry { key: rest.into(), ..entry });
            }
            _ => cursor.write(entry.item.under(path), options),
        }
    }
    for (path, variables) in for_containers {
        if let Some(item) = pack_variables(variables) {
            cursor.write(item.under(path), options);
        }
    }
    for Entry { key, item } in undecided {
        let Some(readings) = read(cursor, &key) else {
            cursor.report(too_deep(options).with_origin(item.origin));
            continue;
        };
        let mut paths: Vec<_> = readings.into_iter().map(Reading::into_written_path).collect();
        let has_secret_key = |path: &Vec<Segment>| first_secret_key(cursor.view(), path).is_some();
        if paths.len() > 1 && paths.iter().any(has_secret_key) {
            let problem =
                Problem::new(ProblemKind::Ambiguous, "the name could mean several secrets");
            cursor
                .report(problem.with_help(AMBIGUITY_HELP).with_origin(without_keys(&item.origin)));
            continue;
        }
        match paths.len() {
            0 => cursor.warn(unmatched(cursor, &key, &item.origin).with_origin(item.origin)),
            1 => {
                let mut item = item.under(paths.remove(0));
                hide_secret_keys(cursor.view(), &mut item);
                cursor.write(item, options);
            }
            _ => cursor.report(ambiguous_variable(&cursor.path(), &paths).with_origin(item.origin)),
        }
    }
}

/// Sorts a tag before the keys beside it, and list elements by position.
fn write_order(reading: &Reading) -> Vec<(usize, String)> {
    let order_of = |segment: &Segment| match segment {
        Segment::Index(position) => (*position, String::new()),
        Segment::Key(key) | Segment::Variable(key) => (1, key.clone()),
    };
    let mut order: Vec<_> = reading.path.iter().map(order_of).collect();
    if let (VariableTarget::Tag(_), Some((group, _))) = (reading.target, order.last_mut()) {
        *group = 0;
    }
    order
}

fn added_beside(Lookalike { added, existing }: &Lookalike) -> Problem {
    let (word, existing) = (shorten(variable_word(existing)), shorten(existing.clone()));
    let message = format!("this adds the key `{}` beside `{existing}`", shorten(added.clone()));
    Problem::new(ProblemKind::Ambiguous, message)
        .with_help(format!("to set `{existing}`, write it as `{word}` in the variable's name"))
        .about_key()
}

fn too_deep(options: &SourceOptions) -> Problem {
    let levels = options.max_depth.unwrap_or(MAX_SEGMENTS);
    Problem::new(ProblemKind::Limit, format!("nesting is deeper than the limit of {levels} levels"))
        .with_help("the program can raise the limit with `Limits::max_depth`")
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
        .with_help(AMBIGUITY_HELP)
}

/// One item for the variables that go to a container or to its element, each keyed by the rest of its
/// name. They stay together so that the element can order them. Several become a table, which no
/// variable's value is, under an empty name.
pub fn pack_variables(mut variables: Vec<Entry>) -> Option<Item> {
    if variables.len() == 1 {
        let Entry { key, item } = variables.pop()?;
        return Some(item.under([Segment::Variable(key.into())]));
    }
    let origin = variables.first()?.item.origin.clone();
    Some(Data::Table(variables).at(origin).under([Segment::Variable(String::new())]))
}

/// The variables that [`pack_variables`] gave as `item` under `name`.
pub fn unpack_variables(name: String, item: Item) -> Vec<Entry> {
    match item.data {
        Data::Table(variables) => variables,
        data => vec![Entry { key: name.into(), item: data.at(item.origin) }],
    }
}

/// Writes `item`, which may be variables that a container passed on to its element.
pub fn write_item(cursor: &mut Cursor<'_>, mut item: Item, options: &SourceOptions) {
    hide_secret_keys(cursor.view(), &mut item);
    match item.data {
        Data::At(Segment::Variable(key), item) if !cursor.schema().core().is_container() => {
            write_variables(cursor, unpack_variables(key, *item), options);
        }
        data => cursor.write(data.at(item.origin), options),
    }
}

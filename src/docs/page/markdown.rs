//! A page as Markdown.

use super::{Page, PageBlock, PageTable, Phrase, PhraseSpan, Topic};
use crate::docs::prose::{code_span, escape_text};

impl Page {
    pub fn markdown(&self) -> String {
        let chapters = self.chapters.iter().filter(|chapter| !chapter.topics.is_empty());
        let contents = chapters.clone().map(|chapter| {
            let link = |topic: &Topic| format!("[{}](#{})", title_of(topic), topic.anchor());
            let links: Vec<_> = chapter.topics.iter().map(link).collect();
            format!("- **{}:** {}", chapter.title, links.join(", "))
        });
        let mut blocks = vec![format!("# {}", escape_text(&self.title)), lines(contents)];
        chapters.flat_map(|chapter| &chapter.topics).for_each(|it| topic(&mut blocks, it, 2));
        blocks.join("\n\n") + "\n"
    }
}

fn lines(lines: impl Iterator<Item = String>) -> String {
    lines.collect::<Vec<_>>().join("\n")
}

fn title_of(topic: &Topic) -> String {
    if topic.is_code { code_span(&topic.title, false) } else { escape_text(&topic.title) }
}

fn topic(out: &mut Vec<String>, it: &Topic, level: usize) {
    // Sites make different anchors from a heading, so each gets one of its own.
    out.push(it.anchors.iter().map(|anchor| format!(r#"<a id="{anchor}"></a>"#)).collect());
    out.push(format!("{} {}", "#".repeat(level), title_of(it)));
    if !it.badges.is_empty() {
        let labels: Vec<_> = it.badges.iter().map(|badge| badge.label()).collect();
        out.push(format!("*{}*", labels.join(", ")));
    }
    for block in &it.blocks {
        match block {
            PageBlock::Prose(prose) => out.push(prose.markdown()),
            PageBlock::Paragraph(text) => out.push(phrase(text, false)),
            PageBlock::Facts(facts) => {
                // A list that ends a doc comment uses `-`, so this does not continue it.
                let fact =
                    |(label, fact): &(_, _)| format!("* **{label}:** {}", phrase(fact, false));
                out.push(lines(facts.iter().map(fact)));
            }
            PageBlock::Usage(usage) => {
                let rows = usage.iter().map(|(label, code)| {
                    let code: Vec<_> = code.iter().map(|line| code_span(line, true)).collect();
                    format!("| {label} | {} |", code.join("<br>"))
                });
                out.push(format!("| Where | How |\n|---|---|\n{}", lines(rows)));
            }
            PageBlock::Table(it) => out.push(table(it)),
            PageBlock::Heading(heading) => out.push(format!("{} {heading}", "#".repeat(level + 1))),
            PageBlock::Topics(topics) => topics.iter().for_each(|it| topic(out, it, 4)),
        }
    }
}

fn table(table: &PageTable) -> String {
    let columns = table.used_columns();
    let row = |cell: &dyn Fn(usize) -> String| {
        format!("| {} |", columns.iter().map(|at| cell(*at)).collect::<Vec<_>>().join(" | "))
    };
    let head = [row(&|at| table.head[at].to_owned()), format!("|{}", "---|".repeat(columns.len()))];
    let body = table.rows.iter().map(|it| row(&|at| phrase(&it.cells[at], true)));
    lines(head.into_iter().chain(body))
}

fn phrase(text: &Phrase, is_in_table: bool) -> String {
    let span = |span: &PhraseSpan| match span {
        PhraseSpan::Text(text) => escape_text(text),
        PhraseSpan::Code(code) => code_span(code, is_in_table),
        PhraseSpan::Link(name, anchor) => format!("[{}](#{anchor})", code_span(name, is_in_table)),
        PhraseSpan::Summary(prose) if is_in_table => prose.markdown_in_cell(),
        PhraseSpan::Summary(prose) => prose.markdown(),
        PhraseSpan::Badge(badge) => format!("*{}*", badge.label()),
        PhraseSpan::Aside(aside) => format!("<br>{}", phrase(aside, is_in_table)),
    };
    text.0.iter().map(span).collect()
}

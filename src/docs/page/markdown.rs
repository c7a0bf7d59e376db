//! A page as Markdown.

use super::{MarkdownSamples, Page, PageBlock, PageTable, Phrase, PhraseSpan, Topic};
use crate::docs::prose::{code_block, code_span, escape_text};

impl Page {
    pub fn markdown(&self) -> String {
        let chapters = self.chapters.iter().filter(|chapter| !chapter.topics.is_empty());
        let contents = chapters.clone().map(|chapter| {
            let link = |topic: &Topic| format!("[{}](#{})", title_of(topic), topic.anchor());
            let links: Vec<_> = chapter.topics.iter().map(link).collect();
            format!("- **{}:** {}", chapter.title, links.join(", "))
        });
        let mut blocks = vec![format!("# {}", escape_text(&self.title))];
        blocks
            .extend(self.version.iter().map(|version| escape_text(&format!("Version {version}"))));
        blocks.push(lines(contents));
        for topic in chapters.flat_map(|chapter| &chapter.topics) {
            write_topic(&mut blocks, topic, 2);
        }
        blocks.join("\n\n") + "\n"
    }
}

fn lines(lines: impl Iterator<Item = String>) -> String {
    lines.collect::<Vec<_>>().join("\n")
}

fn title_of(topic: &Topic) -> String {
    let title =
        if topic.is_code { code_span(&topic.title, false) } else { escape_text(&topic.title) };
    match &topic.qualifier {
        Some(qualifier) => format!("{title} {}", escape_text(qualifier)),
        None => title,
    }
}

fn write_topic(out: &mut Vec<String>, topic: &Topic, level: usize) {
    // Renderers derive different anchors from a heading, so write explicit ones.
    let anchors: String =
        topic.anchors.iter().map(|anchor| format!(r#"<a id="{anchor}"></a>"#)).collect();
    out.push(format!("{anchors}\n{} {}", "#".repeat(level), title_of(topic)));
    if !topic.badges.is_empty() {
        let labels: Vec<_> = topic.badges.iter().map(|badge| badge.label()).collect();
        out.push(format!("*{}*", labels.join(", ")));
    }
    let heading = out.len() - 1;
    let mut previous: Option<&PageBlock> = None;
    for block in &topic.blocks {
        let before = previous.replace(block);
        let is_after_brief = matches!(before, Some(PageBlock::Brief(_)));
        let is_after_paragraph =
            matches!(before, Some(PageBlock::Prose(prose)) if prose.is_one_paragraph());
        match block {
            PageBlock::Prose(prose) => out.push(prose.markdown()),
            PageBlock::Paragraph(text) => out.push(phrase(text, false)),
            PageBlock::Facts(facts) => {
                // A list that ends a doc comment uses `-`, so this does not continue it.
                let fact =
                    |(label, fact): &(_, _)| format!("* **{label}:** {}", phrase(fact, false));
                out.push(lines(facts.iter().map(fact)));
            }
            PageBlock::Brief(facts) => {
                let fact = |(label, fact): &(_, _)| format!("**{label}:** {}", phrase(fact, false));
                let mut line = String::new();
                let mut separator = "";
                for labelled in facts {
                    line.extend([separator, &fact(labelled)]);
                    let has_lines = matches!(labelled.1.0.last(), Some(PhraseSpan::Aside(_)));
                    separator = if has_lines { "<br>" } else { " · " };
                }
                match out.last_mut() {
                    Some(paragraph) if is_after_paragraph => paragraph.extend(["<br>\n", &line]),
                    _ => out.push(line),
                }
            }
            PageBlock::Samples(samples) => match (&samples.in_markdown, out.last_mut()) {
                (MarkdownSamples::OneLine(code), Some(facts)) if is_after_brief => {
                    facts.extend(["<br>", &code_span(code, false)]);
                }
                (MarkdownSamples::All, _) => out.push(lines(samples.all.iter().map(|sample| {
                    format!("+ **{}:** {}", sample.label, code_span(&sample.code, false))
                }))),
                _ => out.extend(
                    samples.all.first().map(|first| code_block(first.language, &first.code)),
                ),
            },
            PageBlock::Table(table) => out.push(table_markdown(table)),
            PageBlock::Heading(heading) => out.push(format!("**{heading}**")),
            PageBlock::Topics(topics) => {
                for nested in topics {
                    write_topic(out, nested, level + 1);
                }
            }
        }
    }
    // The text of an entry starts directly below its heading.
    if topic.category == "setting" && topic.badges.is_empty() && out.len() > heading + 1 {
        let text = out.remove(heading + 1);
        out[heading].extend(["\n", &text]);
    }
}

fn table_markdown(table: &PageTable) -> String {
    let columns = table.used_columns();
    let row = |cell: &dyn Fn(usize) -> String| {
        format!(
            "| {} |",
            columns.iter().map(|column| cell(*column)).collect::<Vec<_>>().join(" | ")
        )
    };
    let head = [
        row(&|column| table.head[column].to_owned()),
        format!("|{}", "---|".repeat(columns.len())),
    ];
    let body =
        table.rows.iter().map(|body_row| row(&|column| phrase(&body_row.cells[column], true)));
    lines(head.into_iter().chain(body))
}

fn phrase(text: &Phrase, is_in_table: bool) -> String {
    let span = |span: &PhraseSpan| match span {
        PhraseSpan::Text(text) => escape_text(text),
        PhraseSpan::Code(code) => code_span(code, is_in_table),
        PhraseSpan::Link(name, anchor) => format!("[{}](#{anchor})", code_span(name, is_in_table)),
        PhraseSpan::Summary(prose) if is_in_table => prose.markdown_in_cell(),
        PhraseSpan::Summary(prose) => prose.markdown(),
        PhraseSpan::Variable(name, example) => code_span(&format!("{name}={example}"), is_in_table),
        PhraseSpan::Struck(text) => format!("~~{}~~", phrase(text, is_in_table)),
        PhraseSpan::Badge(badge) => format!("*{}*", badge.label()),
        PhraseSpan::Aside(aside) => format!("<br>{}", phrase(aside, is_in_table)),
    };
    let written: String = text.0.iter().map(span).collect();
    // A cell starts on a new line anyway.
    written.strip_prefix("<br>").filter(|_| is_in_table).unwrap_or(&written).to_owned()
}

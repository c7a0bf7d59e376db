//! A page as one HTML file.

use std::fmt::{self, Write};

use super::{Badge, CodeSample, Page, PageBlock, PageTable, Phrase, PhraseSpan, Topic};

const STYLE: &str = include_str!("style.css");
const SCRIPT: &str = concat!(include_str!("search.js"), include_str!("code.js"));

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
"#;

/// These controls need JavaScript, so they are hidden until the script runs.
const CONTROLS: &str = r#"<div class="search" role="search" hidden>
<input id="search" type="search" placeholder="Search (press /)" aria-label="Search" autocomplete="off" spellcheck="false" role="combobox" aria-expanded="false" aria-controls="results">
<div id="results" role="listbox" aria-label="Results" hidden></div>
</div>
<button id="theme" type="button" aria-label="Switch between light and dark" hidden>Theme</button>
<button id="menu" type="button" aria-controls="contents" aria-expanded="false" hidden>Contents</button>
"#;

impl Page {
    pub fn html(&self) -> String {
        let mut html = String::new();
        // Writing to a `String` cannot fail.
        let _ = self.write_html(&mut html);
        html
    }

    fn write_html(&self, out: &mut dyn Write) -> fmt::Result {
        let title = escaped(&self.title);
        write!(out, "{HEAD}<title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n")?;
        writeln!(out, r##"<a class="skip" href="#content">Skip to the content</a>"##)?;
        let version =
            self.version.as_deref().map(|version| format!(" <small>{}</small>", escaped(version)));
        let version = version.unwrap_or_default();
        write!(out, "<header>\n<h1>{title}{version}</h1>\n{CONTROLS}</header>\n")?;
        writeln!(out, r#"<nav id="contents" aria-label="Contents">"#)?;
        for chapter in self.chapters.iter().filter(|chapter| !chapter.topics.is_empty()) {
            write!(out, "<p>{}</p>\n<ul>\n", chapter.title)?;
            for topic in &chapter.topics {
                write!(out, "<li>{}", link_to(topic))?;
                let entries: String = topic
                    .subtopics()
                    .map(|entry| format!("\n<li>{}</li>", link_to(entry)))
                    .collect();
                if !entries.is_empty() {
                    write!(out, "<ul>{entries}</ul>")?;
                }
                writeln!(out, "</li>")?;
            }
            writeln!(out, "</ul>")?;
        }
        write!(out, "</nav>\n<main id=\"content\" tabindex=\"-1\">\n")?;
        for topic in self.chapters.iter().flat_map(|chapter| &chapter.topics) {
            write_topic(out, topic, 2)?;
        }
        write!(out, "</main>\n<script>\n{SCRIPT}</script>\n</body>\n</html>\n")
    }
}

fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '"' => escaped.push_str("&quot;"),
            _ if c.is_control() && c != '\n' => escaped.push(' '),
            _ => escaped.push(c),
        }
    }
    escaped
}

fn link_to(topic: &Topic) -> String {
    let mut title = escaped(&topic.title);
    if topic.is_code {
        title = format!("<code>{title}</code>");
    }
    if let Some(qualifier) = &topic.qualifier {
        title = format!("{title} {}", escaped(qualifier));
    }
    format!(r##"<a href="#{}">{title}</a>"##, topic.anchor())
}

fn write_topic(out: &mut dyn Write, topic: &Topic, level: usize) -> fmt::Result {
    let anchor = topic.anchor();
    let category = topic.category;
    let name = escaped(topic.full_name.as_ref().unwrap_or(&topic.title));
    writeln!(
        out,
        r#"<section id="{anchor}" data-name="{name}" data-sort="{category}" tabindex="-1">"#
    )?;
    for other in topic.anchors.iter().skip(1) {
        writeln!(out, r#"<span id="{other}"></span>"#)?;
    }
    write!(out, "<h{level}>{}", link_to(topic))?;
    for badge in &topic.badges {
        write!(out, " {}", badge_html(*badge))?;
    }
    writeln!(out, "</h{level}>")?;
    for block in &topic.blocks {
        write_block(out, block, anchor, level)?;
    }
    writeln!(out, "</section>")
}

fn write_block(out: &mut dyn Write, block: &PageBlock, anchor: &str, level: usize) -> fmt::Result {
    match block {
        PageBlock::Prose(prose) => {
            writeln!(out, "<div class=\"prose\">{}</div>", prose.html(Some(anchor)).trim_end())
        }
        PageBlock::Paragraph(text) => writeln!(out, "<p>{}</p>", phrase(text)),
        PageBlock::Facts(facts) => {
            writeln!(out, r#"<dl class="facts">"#)?;
            for (label, fact) in facts {
                writeln!(out, "<dt>{label}</dt><dd>{}</dd>", phrase(fact))?;
            }
            writeln!(out, "</dl>")
        }
        PageBlock::Brief(facts) => {
            writeln!(out, r#"<dl class="brief">"#)?;
            for (label, fact) in facts {
                writeln!(out, "<div><dt>{label}</dt><dd>{}</dd></div>", phrase(fact))?;
            }
            writeln!(out, "</dl>")
        }
        PageBlock::Samples(samples) => {
            writeln!(out, r#"<dl class="usage">"#)?;
            for CodeSample { label, language, code } in &samples.all {
                let code = escaped(code);
                writeln!(
                    out,
                    r#"<dt>{label}</dt><dd><pre><code class="language-{language}">{code}</code></pre></dd>"#
                )?;
            }
            writeln!(out, "</dl>")
        }
        PageBlock::Table(table) => write_table(out, table),
        PageBlock::Heading(heading) => writeln!(out, r#"<p class="label">{heading}</p>"#),
        PageBlock::Topics(topics) => {
            for topic in topics {
                write_topic(out, topic, level + 1)?;
            }
            Ok(())
        }
    }
}

fn write_table(out: &mut dyn Write, table: &PageTable) -> fmt::Result {
    let columns = table.used_columns();
    let has_targets = table.rows.iter().any(|row| row.target.is_some());
    write!(out, "<table class=\"rows{}\">\n<thead><tr>", if has_targets { " values" } else { "" })?;
    for column in &columns {
        write!(out, r#"<th scope="col">{}</th>"#, table.head[*column])?;
    }
    write!(out, "</tr></thead>\n<tbody>\n")?;
    for row in &table.rows {
        match &row.target {
            Some((anchor, name)) => {
                let name = escaped(name);
                let class = if row.is_highlighted { r#" class="changed""# } else { "" };
                write!(
                    out,
                    r#"<tr{class} id="{anchor}" data-name="{name}" data-sort="value" tabindex="-1">"#
                )?;
            }
            None => write!(out, "<tr>")?,
        }
        for column in &columns {
            write!(
                out,
                r#"<td data-label="{}">{}</td>"#,
                table.head[*column],
                phrase(&row.cells[*column])
            )?;
        }
        writeln!(out, "</tr>")?;
    }
    write!(out, "</tbody>\n</table>\n")
}

fn badge_html(badge: Badge) -> String {
    format!(r#"<span class="badge {}">{}</span>"#, badge.label().replace(' ', "-"), badge.label())
}

fn phrase(text: &Phrase) -> String {
    let span = |span: &PhraseSpan| match span {
        PhraseSpan::Text(text) => escaped(text),
        PhraseSpan::Struck(text) => format!("<del>{}</del>", phrase(text)),
        PhraseSpan::Code(code) | PhraseSpan::Variable(code, _) => {
            format!("<code>{}</code>", escaped(code))
        }
        PhraseSpan::Link(name, anchor) => {
            format!(r##"<a href="#{anchor}"><code>{}</code></a>"##, escaped(name))
        }
        PhraseSpan::Summary(prose) => prose.html(None),
        PhraseSpan::Badge(badge) => badge_html(*badge),
        PhraseSpan::Aside(aside) => format!("<small>{}</small>", phrase(aside)),
    };
    text.0.iter().map(span).collect()
}

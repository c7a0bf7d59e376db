//! Branches, loops and `try`, whose bodies hold statements of ours.

use std::collections::BTreeSet;

use std::ops::Range;

use super::extent::{CodeRole, end_of_code};
use super::lexer::Lexeme;
use super::parser::{Parsed, ScriptParser};
use super::tree::{Code, Statement};
use super::words::is_assignment;

/// One case of a `switch`.
struct Case {
    /// The tokens of the pattern, including its guard and its `=>`.
    pattern: Range<usize>,
    body: Range<usize>,
}

impl ScriptParser<'_> {
    pub fn branches(&mut self) -> Parsed<Statement> {
        let mut branches = Vec::new();
        while self.take("if") {
            branches.push((self.code(CodeRole::Header)?, self.body()?));
            if is_assignment(self.token(self.at + 1).text) || !self.take("else") {
                return Ok(Statement::If(branches, Vec::new()));
            }
        }
        Ok(Statement::If(branches, self.body()?))
    }

    pub fn loop_statement(&mut self) -> Parsed<Statement> {
        let keyword = self.peek();
        let outer = self.open_block.loop_start;
        self.open_block.loop_start = outer.or(Some(keyword.start));
        self.at += 1;
        let origin = self.origin(self.at - 1, self.at);
        let statement = match keyword.text {
            "for" => self.for_loop()?,
            "while" => Statement::While(origin, Some(self.code(CodeRole::Header)?), self.body()?),
            "do" => Statement::While(origin, None, self.do_loop()?),
            _ => Statement::While(origin, None, self.body()?),
        };
        self.open_block.loop_start = outer;
        Ok(statement)
    }

    fn for_loop(&mut self) -> Parsed<Statement> {
        let has_counter = self.take("(");
        let item = self.variable_name()?;
        let mut counter = None;
        if has_counter {
            self.expect(",")?;
            counter = Some(self.variable_name()?);
            self.expect(")")?;
        }
        self.expect("in")?;
        let over = self.code(CodeRole::Header)?;
        let variables = self.open_block.variables.len();
        self.open_block.variables.push(item);
        if let Some(counter) = counter {
            self.open_block.variables.push(counter);
        }
        let body = self.body()?;
        self.open_block.variables.truncate(variables);
        Ok(Statement::For {
            item: item.to_owned(),
            counter: counter.map(str::to_owned),
            over,
            body,
        })
    }

    pub fn jump(&mut self) -> Parsed<Statement> {
        let word = self.peek().text;
        if self.open_block.loop_start.is_none() {
            return Err(
                self.syntax_error(self.at, format!("`{word}` needs a loop in its own block"))
            );
        }
        self.at += 1;
        Ok(if word == "break" { Statement::Break } else { Statement::Continue })
    }

    pub fn switch(&mut self) -> Parsed<Statement> {
        let keyword = self.at;
        self.at = end_of_code(self.tokens, keyword + 1, CodeRole::Header);
        if self.at == keyword + 1 {
            return Err(self.expected("a value"));
        }
        let header = keyword..self.at;
        let close = self.peek().partner;
        self.expect("{")?;
        let mut cases = Vec::new();
        while self.at < close {
            cases.push(self.case(close)?);
        }
        let selector = self.selector(header, &cases)?;
        let bodies = cases.iter().map(|case| self.case_body(case.body.clone()));
        let bodies = bodies.collect::<Parsed<_>>()?;
        self.at = close + 1;
        Ok(Statement::Switch(selector, bodies))
    }

    /// The positions from `start` to `end`, skipping those inside brackets.
    fn outermost(&self, start: usize, end: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), |at| Some(self.token(*at).partner.max(*at) + 1))
            .take_while(move |at| *at < end)
    }

    fn case(&mut self, close: usize) -> Parsed<Case> {
        let arrow_from =
            |start| self.outermost(start, close).find(|at| self.token(*at).text == "=>");
        let Some(arrow) = arrow_from(self.at) else {
            return Err(self.syntax_error(self.at, "expected a case, such as `1 => { .. }`"));
        };
        let start = arrow + 1;
        // Commas go between a statement's values too, so it is the last one that ends the case.
        let last_comma =
            |end| self.outermost(start, end).filter(|at| self.token(*at).text == ",").last();
        let end = match arrow_from(start) {
            _ if self.token(start).text == "{" => self.token(start).partner + 1,
            Some(next) => last_comma(next)
                .ok_or_else(|| self.syntax_error(next, "a comma is missing before this case"))?,
            None => close - usize::from(self.token(close - 1).text == ","),
        };
        let case = Case { pattern: self.at..start, body: start..end };
        self.at = end;
        self.take(",");
        Ok(case)
    }

    /// Generates a Rhai `switch` that returns the index of the matching case. `switch x { 1 => a(),
    /// _ => b() }` becomes `(switch x { 1 => 0, _ => 1, });`.
    fn selector(&mut self, header: Range<usize>, cases: &[Case]) -> Parsed<Code> {
        let offset = self.token(header.start).start;
        let index = self.rhai.statements;
        self.rhai.statements += 1;
        self.rhai.wrap();
        self.rhai.push("(", offset);
        let mut assigns = self.assignments(header.clone(), CodeRole::Value)?;
        self.translate(header.clone(), CodeRole::Value)?;
        self.rhai.push("{", offset);
        for (position, case) in cases.iter().enumerate() {
            assigns.extend(self.assignments(case.pattern.clone(), CodeRole::Value)?);
            self.rhai.wrap();
            self.translate(case.pattern.clone(), CodeRole::Value)?;
            self.rhai.push(&format!("{position},"), self.token(case.body.start).start);
        }
        self.rhai.push("});", offset);
        self.at = header.end;
        let origin = self.origin(header.start, header.start);
        Ok(Code {
            index,
            origin,
            assigns,
            inputs: 0..0,
            reads_input: None,
            words: BTreeSet::new(),
            keys: BTreeSet::new(),
        })
    }

    fn case_body(&mut self, body: Range<usize>) -> Parsed<Vec<Statement>> {
        self.at = body.start;
        if self.peek().text == "{" {
            return self.body();
        }
        if body.is_empty() || self.peek().kind == Lexeme::Close {
            return Err(self.expected("a statement"));
        }
        let outer = self.case_end.replace(body.end);
        let variables = self.open_block.variables.len();
        let statement = self.nested(Self::statement)?;
        self.case_end = outer;
        self.open_block.variables.truncate(variables);
        if self.at != body.end {
            return Err(self.expected("`,`").with_help("several statements go in `{ }`"));
        }
        Ok(statement.into_iter().collect())
    }

    pub fn try_catch(&mut self) -> Parsed<Statement> {
        self.at += 1;
        let origin = self.origin(self.at - 1, self.at);
        let body = self.body()?;
        self.expect("catch")?;
        let mut error = None;
        if self.take("(") {
            error = Some(self.variable_name()?);
            self.expect(")")?;
        }
        let variables = self.open_block.variables.len();
        if let Some(error) = error {
            self.open_block.variables.push(error);
        }
        let handler = self.body()?;
        self.open_block.variables.truncate(variables);
        Ok(Statement::Try { origin, body, error: error.map(str::to_owned), handler })
    }

    /// The rest of `do { } while ..` or `do { } until ..`, as the body of a `loop`.
    fn do_loop(&mut self) -> Parsed<Vec<Statement>> {
        let body = self.body()?;
        let (if_true, if_false) = if self.take("until") {
            (vec![Statement::Break], Vec::new())
        } else {
            self.expect("while")?;
            (Vec::new(), vec![Statement::Break])
        };
        Ok(vec![
            Statement::group(body),
            Statement::If(vec![(self.code(CodeRole::Value)?, if_true)], if_false),
        ])
    }
}

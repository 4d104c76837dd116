//! Finds the names and the calls in MWScript's tokens.

use super::{CallSite, Callee, Outline, Symbol, blocks, local};
use crate::base::name::NameMap;
use crate::base::source::Span;
use crate::compiler::syntax::code_of;
use crate::compiler::syntax::mwscript::{self, token::Token};

/// A call whose end has not been read yet.
struct OpenCall<'a> {
    call: CallSite<'a>,
    /// Where the argument that is being read starts.
    argument: Option<u32>,
}

impl<'a> Outline<'a> {
    pub(super) fn read_mwscript(&mut self) {
        let tokens = mwscript::tokens(self.source.text(), self.environment);
        self.blocks = blocks(tokens.iter().filter_map(|&(span, token)| Some((span, token.nesting()?))));
        let (mut script, mut locals) = ("", NameMap::default());
        let mut open = Vec::<OpenCall>::new();
        let neighbour =
            |at: Option<usize>| at.and_then(|at| tokens.get(at)).map_or(Token::LineEnd, |&(_, token)| token);
        for (position, &(span, token)) in tokens.iter().enumerate() {
            if span.start < span.end
                && let Some(innermost) = open.last_mut()
            {
                innermost.argument.get_or_insert(span.start);
            }
            let [second_before, before, after] =
                [position.checked_sub(2), position.checked_sub(1), Some(position + 1)].map(neighbour);
            match (second_before, before, token, after) {
                (_, Token::Begin, Token::Name(name), _) => {
                    script = name;
                    self.note(name, Symbol::Script(name.to_ascii_lowercase()), Some(self.whole()));
                }
                (_, Token::Type(_), Token::Name(name), _) => {
                    locals.insert(name, ());
                    self.note(name, local(script, name), Some(Span { start: span.end, ..self.whole() }));
                }
                (Token::Name(owner), Token::Dot, Token::Name(name), _) => {
                    self.note(name, self.member(owner, name), None)
                }
                (.., Token::Name(id), Token::Dot | Token::Arrow) => self.note(id, self.id(id), None),
                (.., Token::Name(name), _) if locals.contains(name) => {
                    self.note(name, local(script, name), None)
                }
                (.., Token::Name(name), _) => {
                    self.note(name, Symbol::Global(name.to_ascii_lowercase()), None)
                }
                (.., Token::Function(function), _) => {
                    let symbol = Symbol::EngineFunction(function.name.to_ascii_lowercase());
                    self.note(self.source.slice(span), symbol, None);
                    let inside = Span { start: span.end + 1, end: span.end };
                    open.push(OpenCall {
                        call: CallSite::new(Callee::Engine(function), inside),
                        argument: None,
                    });
                }
                (.., Token::Text(_) | Token::ArgumentEnd, _) => {
                    let Some(OpenCall { call, argument }) = open.last_mut() else { continue };
                    if let (Token::Text(id), Callee::Engine(function)) = (token, &call.callee)
                        && let Some(parameter) = function.passed().nth(call.arguments.len())
                    {
                        self.note_argument(id, &parameter.refers_to);
                    }
                    call.arguments.push(Span { start: argument.take().unwrap_or(span.start), ..span });
                    call.boundaries.push(span.end + 1);
                }
                // A complete call reaches over the blanks after it.
                (.., Token::CallEnd, _) => {
                    let Some(OpenCall { call, .. }) = open.pop() else { continue };
                    let rest = self.line_after(span.end);
                    let blanks = rest.len() - rest.trim_start_matches([' ', '\t', ',']).len();
                    self.end_call(call, span.end + blanks as u32);
                }
                // One that is cut short reaches to the end of its line.
                (.., Token::LineEnd, _) => {
                    for OpenCall { call, .. } in open.drain(..) {
                        self.end_call(call, span.end + code_of(self.line_after(span.end)).len() as u32);
                    }
                }
                (.., Token::End, _) => self.note_name_after_end(span.end, script),
                _ => {}
            }
        }
    }

    pub(super) fn note_argument(&mut self, id: &str, category: &str) {
        match category {
            "" | "axis" | "file" | "animation" | "effect" => {}
            "script" => self.note(id, Symbol::Script(id.to_ascii_lowercase()), None),
            _ => self.note(id, Symbol::Id(id.to_ascii_lowercase()), None),
        }
    }

    fn end_call(&mut self, mut call: CallSite<'a>, end: u32) {
        call.inside.end = end;
        self.calls.push(call);
    }

    fn note_name_after_end(&mut self, end: u32, script: &str) {
        let name = code_of(self.line_after(end)).trim_matches([' ', '\t', ',', '"']);
        if !name.is_empty() && name.eq_ignore_ascii_case(script) {
            self.note(name, Symbol::Script(name.to_ascii_lowercase()), None);
        }
    }
}

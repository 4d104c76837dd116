//! The names and the calls in a file of the dialect. The checked module says what each name is.

use super::types::components;
use super::{CallSite, Callee, Outline, Symbol, blocks};
use crate::base::source::Span;
use crate::compiler::check;
use crate::compiler::checked::{Module, Target};
use crate::compiler::syntax::Name;
use crate::compiler::syntax::dialect;
use crate::compiler::syntax::dialect::token::Token;
use crate::compiler::syntax::dialect::tree::{Declaration, Item, ScriptBody, Word};

/// A parenthesis or a bracket that is still open.
struct Open<'a> {
    /// Unless it only groups.
    call: Option<CallSite<'a>>,
    /// Where the argument that is being read starts.
    argument: Option<u32>,
}

impl<'a> Outline<'a> {
    pub(super) fn read_dialect(&mut self) {
        let (module, types) = check::dialect::declared_types::check(self.source, self.environment);
        self.types = types;
        let tokens = dialect::tokens(self.source.own_text());
        self.blocks = blocks(dialect::block_keywords(&tokens));
        for script in module.parsed.own_scripts() {
            if let ScriptBody::FromTemplate(call) = &script.body {
                let key = |word: Word| word.read(self.source.text()).text.to_ascii_lowercase();
                self.templates_of_scripts.push((key(script.name), key(call.name)));
            }
        }
        for statement in tokens.split_inclusive(|&(_, token)| token == Token::LineEnd) {
            for position in 0..statement.len() {
                self.read_name(&statement[..=position], &module);
            }
            if !matches!(statement[0].1, Token::Func | Token::Export | Token::Template) {
                self.read_calls(statement, &module);
            }
        }
        self.module = Some(module);
    }

    /// What the last of `tokens` stands for, with its scope if it is a definition.
    fn meaning(&self, tokens: &[(Span, Token)], module: &Module<'a>) -> Option<(Target<'a>, Option<Span>)> {
        let name = |span| Word { span }.read(self.source.text());
        let &(span, token @ (Token::Word | Token::Quoted)) = tokens.last()? else { return None };
        if let Some(found) = module.reference_at(span.start + u32::from(name(span).is_quoted())) {
            return Some((found.target, found.scope));
        }
        // The checker has not seen this line, which has a mistake.
        let target = match *tokens {
            _ if token == Token::Quoted || tokens[0].1 == Token::Import => return None,
            [(_, Token::On), _] => Target::Event(self.environment.event(name(span).text)?),
            [(first, _), .., (dot, Token::Dot), _]
                if let Some(owner) = self.owner_type(
                    self.source.slice(Span { end: dot.start, ..first }),
                    dot.start,
                    module,
                ) =>
            {
                let is_it = |component: &Name| component.text.eq_ignore_ascii_case(name(span).text);
                Target::Component { declared_at: components(owner, module).into_iter().find(is_it)?.span }
            }
            [.., (owner, Token::Word), (_, Token::Dot), _] => Target::Member { owner: name(owner).text },
            _ => module.resolve(name(span).text, span.start)?,
        };
        Some((target, None))
    }

    fn read_name(&mut self, tokens: &[(Span, Token)], module: &Module<'a>) {
        let Some((target, scope)) = self.meaning(tokens, module) else { return };
        let name = Word { span: tokens[tokens.len() - 1].0 }.read(self.source.text()).text;
        let key = name.to_ascii_lowercase();
        let file = |declared_at: Span| self.source.name_at(declared_at.start).to_owned();
        let symbol = match target {
            Target::Member { owner } => self.member(owner, name),
            Target::BuiltIn => return,
            Target::Event(_) => Symbol::Event(key),
            Target::Local { declared_at } => Symbol::Private(declared_at.start),
            Target::Type { declared_at } => Symbol::Type { file: Some(file(declared_at)), name: key },
            Target::Component { declared_at } => {
                let Some(owner) = self.types.owners.get(&declared_at.start) else { return };
                Symbol::Component {
                    file: Some(file(declared_at)),
                    owner: owner.to_ascii_lowercase(),
                    name: key,
                }
            }
            Target::Template { declared_at } => Symbol::Template { file: file(declared_at), name: key },
            Target::Definition { declared_at } => Symbol::Item { file: file(declared_at), name: key },
            Target::Global => Symbol::Global(key),
            Target::Script => Symbol::Script(key),
            Target::Id if scope.is_some() => Symbol::Id(key),
            Target::Id => self.id(name),
            Target::Argument { category } => return self.note_argument(name, category),
            Target::EngineFunction(function) => Symbol::EngineFunction(function.name.to_ascii_lowercase()),
        };
        if let Target::Type { declared_at }
        | Target::Component { declared_at }
        | Target::Template { declared_at }
        | Target::Definition { declared_at } = target
        {
            self.declarations.insert(symbol.clone(), declared_at.start);
        }
        self.note(name, symbol, scope);
    }

    /// Goes by the parentheses and commas, since signatures are wanted while a call is still unfinished.
    fn read_calls(&mut self, statement: &[(Span, Token)], module: &Module<'a>) {
        let last = statement[statement.len() - 1].0;
        let line = self.source.line_around(last.end);
        let line_end = line.end - u32::from(self.source.slice(line).ends_with('\n'));
        let (mut open, mut brackets) = (Vec::<Open>::new(), Vec::new());
        for (position, &(span, token)) in statement.iter().enumerate() {
            if let Some(innermost) = open.last_mut() {
                innermost.read(span, token, statement[position - 1].0);
            }
            if token == Token::Open {
                let inside = Span { start: span.end, end: line_end };
                let callee = self.callee(&statement[..position], module);
                let follows_arrow = matches!(statement[..position], [.., (_, Token::Arrow), _]);
                let call = callee.map(|callee| CallSite {
                    skipped: usize::from(follows_arrow && callee.takes_handle_first()),
                    ..CallSite::new(callee, inside)
                });
                open.push(Open { call, argument: None });
            } else if token == Token::OpenBracket {
                brackets.push(span);
                open.push(Open { call: None, argument: None });
            } else if token == Token::CloseBracket
                && let Some(opening) = brackets.pop()
            {
                open.pop();
                self.blocks.push(opening.to(span));
            } else if token == Token::Close
                && let Some(Open { call: Some(mut call), .. }) = open.pop()
            {
                call.inside.end = span.start;
                self.calls.push(call);
            }
        }
        self.calls.extend(open.into_iter().filter_map(|unclosed| unclosed.call));
    }

    fn callee(&self, before: &[(Span, Token)], module: &Module<'a>) -> Option<Callee<'a>> {
        match self.meaning(before, module)?.0 {
            Target::EngineFunction(function) => Some(Callee::Engine(function)),
            Target::Definition { declared_at }
            | Target::Type { declared_at }
            | Target::Template { declared_at } => Some(Callee::Declared(declared_at)),
            _ => None,
        }
    }

    /// The parameters of the function or the template with this name, or the fields of the record.
    pub(super) fn declared_parameters(&self, name: Span) -> &[Declaration] {
        let Some(Module { parsed, .. }) = &self.module else { return &[] };
        let text = self.source.slice(name);
        match (parsed.definition(0, text), parsed.type_named(0, text), parsed.template(0, text)) {
            (Some(Item::Function(function)), ..) if function.signature.name.span == name => {
                &function.signature.parameters
            }
            (_, Some(Item::Record(record)), _) if record.name.span == name => &record.fields,
            (.., Some(template)) if template.signature.name.span == name => &template.signature.parameters,
            _ => &[],
        }
    }
}

impl Callee<'_> {
    fn takes_handle_first(&self) -> bool {
        matches!(self, Callee::Engine(function) if function.takes_handle_first())
    }
}

impl Open<'_> {
    fn read(&mut self, span: Span, token: Token, previous: Span) {
        let Some(call) = &mut self.call else { return };
        if !matches!(token, Token::Comma | Token::Close | Token::LineEnd) {
            self.argument.get_or_insert(span.start);
            return;
        }
        if let Some(start) = self.argument.take() {
            call.arguments.push(Span { start, end: previous.end });
        }
        if token == Token::Comma {
            call.boundaries.push(span.end);
        }
    }
}

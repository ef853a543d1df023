//! Puts the answers of `tools::editor` into the protocol's terms.

use std::collections::HashSet;
use std::sync::Arc;

use lsp_server::{ErrorCode, RequestId, Response};
use serde::Deserialize;
use serde_json::{Value, json};

use super::findings::{Depth, Findings};
use super::items;
use super::lines::{Encoding, Position};
use super::project::{Project, Snapshot, workspace_edit};
use crate::base::diagnostic::TextEdit;
use crate::base::source::{FileId, Source, Span};
use crate::syntax;
use crate::tools::editor::{Class, Index, Name};
use crate::tools::{ToolError, format};

/// The protocol's name for each kind of semantic token.
const TOKEN_TYPES: [(Class, &str); 12] = [
    (Class::Nonterminal, "function"),
    (Class::Token, "enumMember"),
    (Class::Literal, "string"),
    (Class::Parameter, "parameter"),
    (Class::Value, "variable"),
    (Class::Part, "macro"),
    (Class::Pattern, "regexp"),
    (Class::Directive, "keyword"),
    (Class::Type, "type"),
    (Class::Number, "number"),
    (Class::Mark, "operator"),
    (Class::Comment, "comment"),
];

pub fn capabilities(encoding: Encoding) -> Value {
    const WHOLE_TEXT: u8 = 1;
    let legend = json!({ "tokenTypes": TOKEN_TYPES.map(|(_, name)| name), "tokenModifiers": [] });
    json!({
        "positionEncoding": encoding.name(),
        "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": true },
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "completionProvider": { "triggerCharacters": ["%"] },
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentSymbolProvider": true,
        "hoverProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "semanticTokensProvider": { "legend": legend, "full": true },
    })
}

/// The protocol's `SymbolKind` and `CompletionItemKind`.
fn kinds(class: Class) -> (u8, u8) {
    const FUNCTION: (u8, u8) = (12, 3);
    const ENUM_MEMBER: (u8, u8) = (22, 20);
    const CONSTANT: (u8, u8) = (14, 21);
    const KEYWORD: (u8, u8) = (20, 14);
    const VARIABLE: (u8, u8) = (13, 6);
    match class {
        Class::Nonterminal => FUNCTION,
        Class::Token => ENUM_MEMBER,
        Class::Part => CONSTANT,
        Class::Directive => KEYWORD,
        _ => VARIABLE,
    }
}

pub struct Refusal(pub ErrorCode, pub String);

type Answer = Result<Value, Refusal>;

impl From<ToolError> for Refusal {
    fn from(ToolError(message): ToolError) -> Self {
        Self(ErrorCode::RequestFailed, message)
    }
}

pub fn response(id: RequestId, answer: Answer) -> Response {
    match answer {
        Ok(result) => Response::new_ok(id, result),
        Err(Refusal(code, message)) => Response::new_err(id, code as i32, message),
    }
}

/// A request about a document, with all that is known when it comes.
pub struct Question {
    pub uri: String,
    pub params: Value,
    pub snapshot: Snapshot,
    pub findings: Option<Arc<Findings>>,
    /// The last version that was a grammar.
    pub sound: Option<Arc<Project>>,
}

/// Grammars that have a name in common.
type Sharers<'a> = Vec<(&'a Project, Index<'a>)>;

impl Question {
    pub fn answer(&self, method: &str) -> Answer {
        let handler: fn(&Self, &[Project]) -> Answer = match method {
            "textDocument/codeAction" => return self.code_actions(),
            "textDocument/completion" => Self::completion,
            "textDocument/definition" => Self::definition,
            "textDocument/documentSymbol" => Self::outline,
            "textDocument/formatting" => Self::formatting,
            "textDocument/hover" => Self::hover,
            "textDocument/prepareRename" => Self::prepare_rename,
            "textDocument/references" => Self::references,
            "textDocument/rename" => Self::rename,
            "textDocument/semanticTokens/full" => Self::semantic_tokens,
            _ => return Err(Refusal(ErrorCode::MethodNotFound, format!("there is no `{method}`"))),
        };
        let projects = self.snapshot.projects(&self.uri);
        if projects.is_empty() { Err(self.not_open()) } else { handler(self, &projects) }
    }

    fn not_open(&self) -> Refusal {
        Refusal(ErrorCode::InvalidParams, format!("`{}` is not open", self.uri))
    }

    fn cursor(&self, project: &Project) -> Result<usize, Refusal> {
        offset(project, &self.params["position"])
    }

    fn code_actions(&self) -> Answer {
        let only = &self.params["context"]["only"];
        if only.is_array() && !items(only).any(|kind| kind == "quickfix" || kind == "") {
            return Ok(json!([]));
        }
        let findings = match &self.findings {
            Some(known) if known.project.is_current(&self.snapshot) && !known.lacks_fixes() => {
                Arc::clone(known)
            }
            _ => {
                let project = self.snapshot.project(&self.uri).ok_or_else(|| self.not_open())?;
                Arc::new(Findings::new(Arc::new(project), Depth::Quick))
            }
        };
        let (project, range) = (&*findings.project, &self.params["range"]);
        let asked = Span::new(offset(project, &range["start"])?, offset(project, &range["end"])?);
        let lines = project.source.lines_around(asked);
        let is_near = |place: &Span| place.start <= lines.end && lines.start <= place.end;
        let near = findings.list.iter().filter(|found| found.places.iter().any(is_near));
        Ok(near.filter_map(|found| found.fix.clone()).collect())
    }

    fn completion(&self, projects: &[Project]) -> Answer {
        let (project, index) = first(projects);
        let (word, offers) = index.complete(self.cursor(project)?);
        let items = offers.into_iter().map(|offer| {
            let edit = json!({ "range": project.range(word), "newText": offer.text });
            let mut item =
                json!({ "label": offer.text, "kind": kinds(offer.class).1, "textEdit": edit });
            if let Some(detail) = offer.detail {
                item["detail"] = detail.into();
            }
            item
        });
        Ok(items.collect())
    }

    fn definition(&self, projects: &[Project]) -> Answer {
        let (project, index) = first(projects);
        let Some(found) = index.at(self.cursor(project)?) else { return Ok(Value::Null) };
        Ok(index.definitions(&found.name).into_iter().map(|span| project.location(span)).collect())
    }

    fn outline(&self, projects: &[Project]) -> Answer {
        let (project, index) = first(projects);
        let symbols = index.outline(project.own).filter_map(|found| {
            let (kind, _) = kinds(index.class(&found.name)?);
            let location = project.location(found.item);
            Some(json!({ "name": index.text(found.span), "kind": kind, "location": location }))
        });
        Ok(symbols.collect())
    }

    /// A file that cannot be read has its diagnostics, and is left alone.
    fn formatting(&self, projects: &[Project]) -> Answer {
        let project = &projects[0];
        let (whole, old) =
            (project.source.span_of(project.own), project.source.text_of(project.own));
        let alone: Option<Source> =
            (project.own != FileId::MAIN).then(|| self.snapshot.source(&self.uri)).flatten();
        let source = alone.as_ref().unwrap_or(&project.source);
        let new = (!syntax::is_read_as_bnf(source)).then(|| format::format(source).ok()).flatten();
        let edit = new.filter(|new| new != old).map(|text| TextEdit { span: whole, text });
        Ok(edit.iter().map(|edit| project.text_edit(edit)).collect())
    }

    fn hover(&self, projects: &[Project]) -> Answer {
        let (project, index) = first(projects);
        let earlier = self.sound.as_ref().map(|sound| &sound.source);
        let Some(hover) = index.hover(self.cursor(project)?, earlier) else {
            return Ok(Value::Null);
        };
        let code = hover.code.join("\n");
        let (kind, code) = if self.snapshot.shows_markdown {
            ("markdown", format!("```yacc\n{code}\n```"))
        } else {
            ("plaintext", code)
        };
        let value = hover.prose.map_or_else(|| code.clone(), |prose| format!("{code}\n{prose}."));
        Ok(
            json!({ "contents": { "kind": kind, "value": value }, "range": project.range(hover.span) }),
        )
    }

    fn prepare_rename(&self, projects: &[Project]) -> Answer {
        let (project, index) = first(projects);
        let Some(found) = index.at(self.cursor(project)?) else { return Ok(Value::Null) };
        index.check_renaming(&found.name)?;
        Ok(project.range(found.span))
    }

    fn references(&self, projects: &[Project]) -> Answer {
        let Some((name, sharers)) = self.sharers(projects)? else { return Ok(Value::Null) };
        let wants_definitions = self.params["context"]["includeDeclaration"] != false;
        let (mut places, mut seen) = (Vec::new(), HashSet::new());
        for (project, index) in &sharers {
            let wanted = index
                .references(&name)
                .filter(|one| wants_definitions || !index.is_definition(one));
            places.extend(wanted.map(|one| project.location(one.span)));
        }
        places.retain(|place| seen.insert(place.to_string()));
        Ok(places.into())
    }

    fn rename(&self, projects: &[Project]) -> Answer {
        let Some((name, sharers)) = self.sharers(projects)? else { return Ok(Value::Null) };
        let new = self.params["newName"].as_str().unwrap_or_default();
        let mut edits: Vec<(&Project, TextEdit)> = Vec::new();
        for (project, index) in &sharers {
            edits.extend(index.rename(&name, new)?.into_iter().map(|edit| (*project, edit)));
        }
        Ok(workspace_edit(edits.iter().map(|(project, edit)| (*project, edit))))
    }

    /// The name at the cursor, with its grammar and each that includes a file in which the name stands.
    fn sharers<'a>(&self, projects: &'a [Project]) -> Result<Option<(Name, Sharers<'a>)>, Refusal> {
        let (project, index) = first(projects);
        let Some(found) = index.at(self.cursor(project)?) else { return Ok(None) };
        let name = found.name.clone();
        let mut sharers: Sharers = vec![(project, index)];
        let is_global = matches!(name, Name::Symbol(_) | Name::Part(_));
        let mut others: Vec<&Project> = projects[1..].iter().filter(|_| is_global).collect();
        let mut done = 0;
        while let Some((project, index)) = sharers.get(done) {
            let places = index.references(&name).map(|one| &project.page_at(one.span.start).uri);
            let files: HashSet<&String> = places.collect();
            let shares =
                |other: &mut &Project| other.pages.iter().any(|page| files.contains(&page.uri));
            let found: Vec<&Project> = others.extract_if(.., shares).collect();
            sharers.extend(found.into_iter().map(|other| (other, Index::new(&other.source))));
            done += 1;
        }
        Ok(Some((name, sharers)))
    }

    fn semantic_tokens(&self, projects: &[Project]) -> Answer {
        let (project, index) = first(projects);
        let (mut data, mut previous) = (Vec::new(), Position::default());
        for (span, class) in index.highlights(project.own) {
            let kind = TOKEN_TYPES.iter().take_while(|(known, _)| *known != class).count();
            // Not every editor takes a token of several lines.
            let mut start = span.start;
            for line in index.text(span).split('\n') {
                let (from, to) = (project.position(start), project.position(start + line.len()));
                start += line.len() + 1;
                if from != to {
                    let column = if from.line == previous.line { previous.character } else { 0 };
                    let length = to.character - from.character;
                    data.extend([
                        from.line - previous.line,
                        from.character - column,
                        length,
                        kind,
                        0,
                    ]);
                    previous = from;
                }
            }
        }
        Ok(json!({ "data": data }))
    }
}

/// The grammar that the document is a part of.
fn first(projects: &[Project]) -> (&Project, Index<'_>) {
    (&projects[0], Index::new(&projects[0].source))
}

fn offset(project: &Project, position: &Value) -> Result<usize, Refusal> {
    let position = Position::deserialize(position);
    let fault = |cause| Refusal(ErrorCode::InvalidParams, format!("this is no position: {cause}"));
    Ok(project.offset(position.map_err(fault)?))
}

//! Talks to the language server as an editor does. `.ci/checks/editor.sh` has a real one do so.

use std::io::BufReader;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{AMBIGUOUS, Folder};

/// Only so that a server that says nothing fails the test.
const PATIENCE: Duration = Duration::from_secs(120);

struct Editor {
    folder: Folder,
    server: Child,
    inbox: Receiver<Message>,
    /// The diagnostics that have come while an answer was awaited.
    published: Vec<Value>,
    /// Of the last request, and of the last text.
    number: i32,
}

impl Editor {
    fn start(files: &[(&str, &str)]) -> Self {
        let folder = Folder::with(files);
        let mut command = folder.command("lsp");
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, inbox) = mpsc::channel();
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut output) {
                _ = sender.send(message);
            }
        });
        Self { folder, server, inbox, published: Vec::new(), number: 0 }
    }

    fn with(files: &[(&str, &str)], capabilities: Value) -> Self {
        let mut editor = Self::start(files);
        let params = json!({ "capabilities": capabilities, "rootUri": editor.uri("") });
        editor.request("initialize", params).unwrap();
        editor.notify("initialized", json!({}));
        editor
    }

    fn uri(&self, name: &str) -> String {
        let root = self.folder.path("").canonicalize().unwrap();
        format!("file://{}/{}", root.display(), name.replace(' ', "%20"))
    }

    fn notify(&mut self, method: &str, params: Value) {
        let message = Message::from(Notification::new(method.to_owned(), params));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    /// The result, or the error's code.
    fn request(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        self.number += 1;
        let message = Message::from(Request::new(self.number.into(), method.to_owned(), params));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
        loop {
            match self.inbox.recv_timeout(PATIENCE).unwrap() {
                Message::Response(answer) => return answer.response_result.map_err(|e| e.code),
                Message::Notification(news) => self.published.push(news.params),
                Message::Request(request) => panic!("{request:?}"),
            }
        }
    }

    fn ask(&mut self, method: &str, name: &str, (line, character): (u32, u32)) -> Value {
        let position = json!({ "line": line, "character": character });
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "newName": "new",
        });
        self.request(&format!("textDocument/{method}"), params).unwrap()
    }

    fn open(&mut self, name: &str, text: &str) {
        self.number += 1;
        let document = json!({ "uri": self.uri(name), "version": self.number, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, name: &str, text: &str) {
        self.number += 1;
        let document = json!({ "uri": self.uri(name), "version": self.number });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.notify("textDocument/didChange", params);
    }

    /// Waits until the file has so many errors, and returns them.
    fn errors(&mut self, name: &str, count: usize) -> Vec<Value> {
        loop {
            if self.published.is_empty() {
                let Ok(Message::Notification(news)) = self.inbox.recv_timeout(PATIENCE) else {
                    panic!("{name} never has {count} errors");
                };
                self.published.push(news.params);
            }
            let news = self.published.remove(0);
            let mut errors = news["diagnostics"].as_array().unwrap().clone();
            errors.retain(|found| found["severity"] == 1);
            if news["uri"] == self.uri(name) && errors.len() == count {
                return errors;
            }
        }
    }

    /// Each place of a list of locations or of a workspace's edit, as `file 0:1-0:2`.
    fn places(&self, found: &Value) -> Vec<String> {
        let place = |uri: &str, item: &Value| {
            format!("{} {}", uri.strip_prefix(&self.uri("")).unwrap(), range(item))
        };
        let list = |list: &Value| list.as_array().unwrap().clone().into_iter();
        match found["changes"].as_object() {
            Some(files) => files
                .iter()
                .flat_map(|(uri, edits)| list(edits).map(move |edit| place(uri, &edit)))
                .collect(),
            None => list(found).map(|one| place(one["uri"].as_str().unwrap(), &one)).collect(),
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn range(item: &Value) -> String {
    let at =
        |end: &str| format!("{}:{}", item["range"][end]["line"], item["range"][end]["character"]);
    format!("{}-{}", at("start"), at("end"))
}

#[test]
fn the_life_of_a_server_is_the_protocols() {
    let mut editor = Editor::start(&[]);
    assert_eq!(editor.request("shutdown", Value::Null), Err(-32002));
    editor.request("initialize", json!({})).unwrap();
    assert_eq!(editor.request("textDocument/unknown", Value::Null), Err(-32601));
    assert_eq!(editor.request("textDocument/hover", json!(7)), Err(-32602));
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(editor.request("textDocument/hover", Value::Null), Err(-32600));
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));

    Folder::with(&[]).run("lsp").fails(1, "no `shutdown`");
    Folder::with(&[]).feed("lsp", "hello\n").fails(1, "cannot read the editor's message");
}

#[test]
fn positions_count_the_agreed_units_after_any_line_end() {
    let text = "\u{feff}%start s\r%%\r\n\ns : \"😀é\" typo ;";
    for (offered, column) in
        [(Value::Null, 10), (json!(["utf-8"]), 13), (json!(["x", "utf-32"]), 9)]
    {
        let mut editor = Editor::with(&[], json!({ "general": { "positionEncodings": offered } }));
        editor.open("a b.y", text);
        assert_eq!(range(&editor.errors("a b.y", 1)[0]), format!("3:{column}-3:{}", column + 4));
        let name = editor.ask("prepareRename", "a b.y", (3, column));
        assert_eq!(name["start"], json!({ "line": 3, "character": column }));
    }
}

#[test]
fn semantic_tokens_are_cut_at_line_ends() {
    let mut editor = Editor::with(&[], json!({}));
    editor.open("g.y", "%token A /*😀\r\nb*/ %%\r\ns : A { $1 }");
    let [nonterminal, token, value, keyword, mark, comment] = [0, 1, 4, 7, 10, 11];
    let expected = [
        [0, 0, 6, keyword, 0],
        [0, 7, 1, token, 0],
        [0, 2, 4, comment, 0],
        [1, 0, 3, comment, 0],
        [0, 4, 2, keyword, 0],
        [1, 0, 1, nonterminal, 0],
        [0, 2, 1, mark, 0],
        [0, 2, 1, token, 0],
        [0, 4, 2, value, 0],
    ];
    assert_eq!(editor.ask("semanticTokens/full", "g.y", (0, 0))["data"], json!(expected.concat()));
}

#[test]
fn fixes_and_formatting_have_the_files_line_ends() {
    let mut editor = Editor::with(&[], json!({}));
    editor.open("g.y", &AMBIGUOUS.replace('\n', "\r\n"));
    let fixes = editor.ask("codeAction", "g.y", (1, 0));
    let edit = &fixes[0]["edit"]["changes"][editor.uri("g.y")][0];
    assert_eq!((range(edit), &edit["newText"]), ("0:0-0:0".into(), &json!("%left '+'\r\n")));
    let edit = &editor.ask("formatting", "g.y", (0, 0))[0];
    let tidy = json!("%%\r\n\r\ne : e '+' e | 'n' ;\r\n");
    assert_eq!((range(edit), &edit["newText"]), ("0:0-2:0".into(), &tidy));
}

#[test]
fn all_groups_of_conflicts_are_explained_in_the_end() {
    let rule = |n: u32| format!("s : \"{n}\" a{n} | \"{n}\" b{n} ; a{n} : 'x' ; b{n} : 'x' ;\n");
    let mut editor = Editor::with(&[], json!({}));
    editor.open("g.y", &format!("%%\n{}", String::from_iter((0..5).map(rule))));
    // One more has the count.
    let errors = editor.errors("g.y", 6);
    let has_example = |error: &&Value| error["message"].as_str().unwrap().contains("two readings");
    assert_eq!(errors.iter().filter(has_example).count(), 5);
}

const INCLUDING: [(&str, &str); 4] = [
    ("a.y", "%include \"in/c.y\"\n%%\na : item ;"),
    ("b.y", "%include \"in/c.y\"\n%%\nb : item { @item } ;"),
    ("in/c.y", "%%\nitem : 'i' ;"),
    ("apart.y", "%%\nitem : 'x' ;"),
];

#[test]
fn a_name_is_followed_into_every_grammar_that_shares_it() {
    let all = ["a.y 2:4-2:8", "b.y 2:4-2:8", "b.y 2:12-2:16", "in/c.y 1:0-1:4"];
    for (file, position) in [(0, (2, 5)), (2, (1, 0))] {
        let ((name, text), mut editor) = (INCLUDING[file], Editor::with(&INCLUDING, json!({})));
        editor.open(name, text);
        let [defined, renamed, used] =
            ["definition", "rename", "references"].map(|method| editor.ask(method, name, position));
        assert_eq!(editor.places(&defined), ["in/c.y 1:0-1:4"]);
        assert_eq!(editor.places(&renamed), all);
        assert_eq!(editor.places(&used).len(), all.len());
    }
}

#[test]
fn an_included_file_counts_as_the_editor_has_it() {
    let mut editor = Editor::with(&INCLUDING, json!({}));
    editor.open("a.y", INCLUDING[0].1);
    editor.open("in/c.y", INCLUDING[2].1);
    editor.errors("in/c.y", 0);
    editor.change("in/c.y", "%%\nitem : typo ;");
    assert_eq!(range(&editor.errors("in/c.y", 1)[0]), "1:7-1:11");
    editor.change("a.y", INCLUDING[0].1);
    let error = editor.errors("a.y", 1).remove(0);
    assert_eq!(range(&error), "0:9-0:17");
    assert_eq!(
        editor.places(&json!([error["relatedInformation"][0]["location"]])),
        ["in/c.y 1:7-1:11"]
    );
    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": editor.uri("in/c.y") } }),
    );
    editor.errors("a.y", 0);
}

#[test]
fn rust_with_several_faults_is_not_taken_for_c() {
    let mut editor = Editor::with(&[], json!({}));
    editor.open("g.y", "%token <u8> A { f::<&'static str>() }\n%one\n%two\n%%\ns : A ;");
    assert_eq!(Vec::from_iter(editor.errors("g.y", 2).iter().map(range)), ["1:0-1:4", "2:0-2:4"]);
}

#[test]
fn the_packages_options_count() {
    let manifest = "[package.metadata.lalr]\nmax-table-bytes = 1\n[workspace]";
    let mut editor = Editor::with(&[("Cargo.toml", manifest)], json!({}));
    editor.open("g.y", crate::G4);
    assert!(
        editor.errors("g.y", 1)[0]["message"].as_str().unwrap().contains("`max-table-bytes` is 1")
    );
}

/// The automaton has a state for each set of the `a`s, and so its check ends only at a limit.
#[test]
fn a_request_does_not_wait_for_a_check() {
    let rule = |own: u32| {
        let others =
            (0..24).filter(|&other| other != own).map(|other| format!("\"{other}\" a{own} | "));
        format!("s : a{own} ;\na{own} : {}\"end {own}\" ;\n", String::from_iter(others))
    };
    let mut editor = Editor::with(&[], json!({}));
    editor.open("g.y", &format!("%%\n{}", String::from_iter((0..24).map(rule))));
    let defined = editor.ask("definition", "g.y", (1, 4));
    assert_eq!(editor.places(&defined), ["g.y 2:0-2:2"]);
    assert!(editor.published.is_empty(), "{:?}", editor.published);
}

//! Messages in Chinese: the catalogues, and who gets which language.
//!
//! `cargo test --test chinese -- --ignored` lists what has no translation, and what is translated but never said.

mod common;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use common::{Finished, finish, folder_with, pl0_command, project};
use pl0::{Code, Locale, message};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use unicode_width::UnicodeWidthStr;

struct Entry {
    file: String,
    english: String,
    chinese: String,
}

/// The files in a folder and below it, but not those of tests.
fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.file_stem().is_some_and(|name| name != "tests"));
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

fn short_name(path: &Path) -> String {
    path.strip_prefix(project()).unwrap().display().to_string()
}

fn entries() -> Vec<Entry> {
    let mut entries = Vec::new();
    for path in files_in(&project().join("src/locale/zh")) {
        let (file, text) = (short_name(&path), std::fs::read_to_string(&path).unwrap());
        let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with("# ")).collect();
        for paragraph in lines.split(|line| line.is_empty()).filter(|paragraph| !paragraph.is_empty()) {
            let [english, chinese] = paragraph else { panic!("{file}: this is not a pair of lines: {paragraph:#?}") };
            entries.push(Entry { file: file.clone(), english: english.to_string(), chinese: chinese.to_string() });
        }
    }
    entries
}

fn holes(sentence: &str) -> BTreeSet<String> {
    let sentence = sentence.replace("{{", "");
    sentence.split('{').skip(1).map(|rest| rest.split('}').next().unwrap().to_owned()).collect()
}

#[test]
fn each_sentence_has_one_translation_with_the_same_holes() {
    let mut seen = BTreeMap::new();
    let mut faults = Vec::new();
    for Entry { file, english, chinese } in entries() {
        if holes(&english) != holes(&chinese) {
            faults.push(format!("{file}: the Chinese has other holes: {english}"));
        }
        if let Some(other) = seen.insert(english.clone(), file.clone()) {
            faults.push(format!("{file}: {other} has this already: {english}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_catalogue_is_built_in() {
    for Entry { file, english, chinese } in entries().into_iter().filter(|entry| !entry.english.contains(['{', '}'])) {
        let message = pl0::Message::new(english.leak(), Vec::new());
        assert_eq!(Locale::Chinese.say(&message), chinese, "is {file} in src/locale/mod.rs?");
    }
}

/// The sentence of each `message!` in some Rust, or in a grammar's actions. An item under `#[cfg(test)]` is skipped.
fn sentences_in(code: TokenStream) -> Vec<String> {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    let mut sentences = Vec::new();
    let mut is_in_test = false;
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else {
            is_in_test &= token.to_string() != ";";
            continue;
        };
        if is_in_test {
            is_in_test = group.delimiter() != Delimiter::Brace;
            continue;
        }
        is_in_test = group.delimiter() == Delimiter::Bracket && group.to_string().replace(' ', "") == "[cfg(test)]";
        if let [.., TokenTree::Ident(name), TokenTree::Punct(mark)] = &tokens[..index]
            && name == "message"
            && mark.as_char() == '!'
            && let Some(TokenTree::Literal(literal)) = group.stream().into_iter().next()
            && let syn::Lit::Str(sentence) = syn::Lit::new(literal)
        {
            sentences.push(sentence.value());
        }
        sentences.extend(sentences_in(group.stream()));
    }
    sentences
}

#[test]
fn sentences_are_found_as_the_compiler_reads_them() {
    let code = r#"
        /// message!("in a comment")
        fn f() { crate::message!("a \"long\" \
            one, {x}", x = message!("inner")) }
        #[cfg(test)]
        mod tests { fn g() { message!("in a test") } }
        fn h() { message!("last") }"#;
    assert_eq!(sentences_in(code.parse().unwrap()), ["a \"long\" one, {x}", "inner", "last"]);
}

#[test]
#[ignore = "whoever adds a message need not know Chinese"]
fn everything_is_translated_and_every_translation_is_used() {
    let mut said = BTreeMap::new();
    for path in ["src", "crates", "grammar", "web/compiler"].iter().flat_map(|folder| files_in(&project().join(folder)))
    {
        if path.extension().is_some_and(|extension| extension == "rs" || extension == "lalrpop") {
            let code = std::fs::read_to_string(&path).unwrap().parse();
            let code = code.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
            said.extend(sentences_in(code).into_iter().map(|sentence| (sentence, short_name(&path))));
        }
    }
    let translated: BTreeMap<String, String> = entries().into_iter().map(|entry| (entry.english, entry.file)).collect();

    let mut faults = Vec::new();
    for (sentence, file) in said.iter().filter(|(sentence, _)| !translated.contains_key(*sentence)) {
        faults.push(format!("no Chinese, in {file}: {sentence}"));
    }
    for (sentence, file) in translated.iter().filter(|(sentence, _)| !said.contains_key(*sentence)) {
        faults.push(format!("not used, in {file}: {sentence}"));
    }
    for code in Code::ALL.iter().filter(|code| code.explanation_in(Locale::Chinese) == code.explanation()) {
        faults.push(format!("no Chinese, in docs/errors.zh.md: {code}"));
    }
    faults.sort();
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

const FILES: &[(&str, &str)] = &[
    ("bad.pl0", "var a; begin (* 先求和，再输出 *) total := 1 end.\n"),
    ("bad.pcode", "Compiling...\nINT 0 3\nJMP 0 9\nOPR 0 0\n"),
    ("minus.pl0", "write(5 - 3).\n"),
    ("plus.pcode", "INT 0 3\nLIT 0 5\nLIT 0 3\nOPR 0 2\nOPR 0 14\nOPR 0 15\nOPR 0 0\n"),
    ("sums.txt", "E -> E + E | n\n"),
    ("slip.txt", "<语句> -> if <条件> then <语句> | skip\n"),
    ("short.txt", "S -> a\n"),
    ("short.csv", "state,a,$,S\n0,s2,,1\n1,,acc,\n2,r1,r1,\n"),
];

/// Runs `pl0` with only these of the locale's variables set.
fn pl0_with(variables: &[(&str, &str)], folder: &Path, arguments: &str) -> Finished {
    let mut command = pl0_command();
    for name in ["LC_ALL", "LC_MESSAGES", "LANG", "LANGUAGE"] {
        command.env_remove(name);
    }
    finish(command.envs(variables.iter().copied()).current_dir(folder).args(shlex::split(arguments).unwrap()), "")
}

/// All that `pl0` prints on a Chinese system.
fn in_china(arguments: &str) -> String {
    let finished = pl0_with(&[("LANG", "zh_CN.UTF-8")], folder_with(FILES).path(), arguments);
    finished.stdout + &finished.stderr
}

#[track_caller]
fn assert_says(arguments: &str, parts: &[&str]) {
    let printed = in_china(arguments);
    for part in parts {
        assert!(printed.contains(part), "`pl0 {arguments}` does not say {part}:\n{printed}");
    }
}

#[test]
fn the_variables_rank_as_they_do_for_gettext() {
    let folder = folder_with(FILES);
    let cases: &[(&[(&str, &str)], bool)] = &[
        (&[("LANG", "zh_TW.UTF-8")], true),
        (&[("LANG", "fr_FR.UTF-8")], false),
        (&[("LANG", "zh_CN"), ("LC_ALL", "")], true),
        (&[("LANG", "zh_CN"), ("LC_MESSAGES", "en_GB")], false),
        (&[("LC_MESSAGES", "en_GB"), ("LC_ALL", "zh_CN")], true),
        (&[("LANG", "en_US"), ("LANGUAGE", "fr:zh_CN:en")], true),
        (&[("LANG", "zh_CN"), ("LANGUAGE", "en:zh_CN")], false),
        (&[("LC_ALL", "C.UTF-8"), ("LANGUAGE", "zh_CN")], false),
    ];
    for (variables, is_chinese) in cases {
        let stderr = pl0_with(variables, folder.path(), "check bad.pl0").stderr;
        assert!(stderr.contains(if *is_chinese { "未声明" } else { "is not declared" }), "{variables:?}: {stderr}");
    }
}

#[test]
fn carets_line_up_under_chinese_text() {
    for (arguments, marked) in [("check bad.pl0", "total"), ("grammar slip.txt", "<条件>")] {
        let printed = in_china(arguments);
        let lines: Vec<&str> = printed.lines().collect();
        let carets = lines.iter().position(|line| line.contains('^')).unwrap();
        let indent = |line: &str, start: &str| line[..line.find(start).unwrap()].width();
        assert_eq!(indent(lines[carets], "^"), indent(lines[carets - 1], marked), "{printed}");
        assert_eq!(lines[carets].matches('^').count(), marked.width(), "{printed}");
    }
}

#[test]
fn what_scripts_read_is_english_unless_the_flag_is_given() {
    for format in ["short", "json"] {
        for (file, chinese) in [("bad.pl0", "未声明"), ("bad.pcode", "跳过了"), ("absent.pl0", "无法读取")] {
            let arguments = format!("check {file} --message-format {format}");
            let printed = in_china(&arguments);
            assert!(printed.contains("error") && printed.is_ascii(), "{printed}");
            assert_says(&format!("{arguments} --locale zh"), &[chinese]);
        }
    }
    assert_says("check bad.pl0 --locale en", &["is not declared"]);
    assert_says("grammar short.txt --check short.csv --format json --locale zh", &["is not among its lookaheads"]);
    assert_says("grammar sums.txt --parse n --format csv", &["step,stack,input,action", "shift 2"]);
}

#[test]
fn golden_files_are_english_unless_the_flag_is_given() {
    for (flag, wording) in [("", "is not declared"), ("--locale zh", "未声明")] {
        let folder = folder_with(FILES);
        pl0_with(&[("LANG", "zh_CN")], folder.path(), &format!("test bad.pl0 --bless {flag}"));
        let blessed = std::fs::read_to_string(folder.path().join("bad.err")).unwrap();
        assert!(blessed.contains(wording), "{blessed}");
        let finished = pl0_with(&[("LANG", "zh_CN")], folder.path(), &format!("test bad.pl0 --exact {flag}"));
        assert!(finished.stdout.ends_with("1 passed, 0 failed\n"), "{}", finished.stdout);
    }
}

#[test]
fn listings_and_usage_failures_follow_the_system() {
    assert_says("bad.pcode", &["note: 跳过了代码前后的 1 行其他文字", "地址 9 处没有指令"]);
    assert_says("absent.pl0", &["error: 无法读取 absent.pl0：没有这个文件或文件夹"]);
    assert_says("absent.pl0 --locale en", &["error: cannot read absent.pl0: "]);
    assert_says("explain E999", &["没有错误码 E999"]);
}

#[test]
fn grammars_parses_and_marks_follow_the_system() {
    assert_says("grammar slip.txt", &["`<条件>` 没有规则"]);
    assert_says("grammar --lang cminus", &["\n状态 0\n", "LALR(1)：是"]);
    assert_says("grammar sums.txt", &["LALR(1) 分析表", "状态 4 遇到 +：移进/归约冲突，s3/r1", "\n状态 | +"]);
    assert_says("grammar sums.txt --parse n+n+n", &["归约 2：E -> n", "移进 3（冲突）", "note: 第 6 步遇到冲突"]);
    assert_says("grammar sums.txt --parse n+ --format md", &["## 错误", "ACTION[3, $] 为空；可接受的符号：n"]);
    assert_says("grammar sums.txt --parse-file bad.pl0", &["error[E102]: `var` 不是该文法的终结符"]);
    assert_says("grammar short.txt --check short.csv", &["状态 2，列 a：现为 r1，应为空", "不属于它的向前看符号集"]);
}

#[test]
fn a_comparison_follows_the_system_but_its_json_does_not() {
    let rows = "  输入      无\n  应为      2\n  实际输出  8\n";
    assert_says("compare minus.pl0 plus.pcode", &[rows, "运算符不对：这条指令会把栈顶的 x 和 y 换成 x + y。"]);
    assert_says("compare minus.pl0 plus.pcode --json", &["wrong operator: it will replace x and y with x + y."]);
}

#[test]
fn an_explanation_has_chinese_prose_and_the_same_examples() {
    assert_says("explain 11", &["E011：标识符未声明", "错误示例：\n\n    var total; totl := 1.", "改正后："]);
    assert_says("explain 105", &["错误示例（使用 `--strict`）："]);
    assert_says("explain 11 --locale en", &["E011: Undeclared name"]);
    let examples = |text: &str| text.split("```").skip(1).step_by(2).map(str::to_owned).collect::<Vec<String>>();
    for code in Code::ALL {
        assert_eq!(examples(&code.explanation_in(Locale::Chinese)), examples(code.explanation()), "{code}");
    }
}

#[test]
fn a_sentence_with_no_translation_stays_english() {
    let message = message!("nobody has translated {this}", this = message!("a row is missing"));
    assert_eq!(Locale::Chinese.say(&message), "nobody has translated 缺少一行");
}

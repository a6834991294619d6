// The words of both pages. A sentence is written in English where it is used, with named holes, and its Chinese is
// here, written by a model. The type check refuses one that is not. The compiler's words are in `src/locale/`.

export const CHINESE = {
  // Both pages
  Translate: "翻译",
  Run: "运行",
  "Light or dark": "浅色或深色",
  Steps: "步骤",
  Step: "步",
  "First step (Home)": "第一步（Home）",
  "Back (←)": "上一步（←）",
  "Forward (→)": "下一步（→）",
  "Last step (End)": "最后一步（End）",
  Play: "播放",
  Pause: "暂停",
  Speed: "速度",
  "{count}/s": "{count} 步/秒",
  "This record is cut at {count} steps.": "只记录了前 {count} 步。",
  "… {count} more": "…还有 {count} 个",
  Source: "源程序",
  "P-code": "P-code",
  "TM code": "TM 代码",
  "┅ open, ━ patched": "┅ 待回填，━ 已回填",

  // The parser's moves
  "Press Play or →, and watch the parser shift and reduce.": "按“播放”或 →，观察分析器如何移进和归约。",
  "There is nothing to translate.": "没有需要翻译的内容。",
  "the end of the input": "输入结束符",
  "The lookahead is {token}, and `{lookup}` is `{cell}`: shift it, and go to state {next}.":
    "向前看符号是 {token}，`{lookup}` 为 `{cell}`：移进，转到状态 {next}。",
  "The lookahead is {token}, and `{lookup}` is `{cell}`: reduce by `{production}`. Then `{goto}` is {next}.":
    "向前看符号是 {token}，`{lookup}` 为 `{cell}`：按 `{production}` 归约，然后 `{goto}` 为 {next}。",
  "The input has ended, and `{lookup}` is `acc`: accept.": "输入已结束，`{lookup}` 为 `acc`：接受。",
  "The lookahead is {token}, and `{lookup}` is empty: a syntax error.":
    "向前看符号是 {token}，`{lookup}` 为空：语法错误。",
  "{token} is no token, so the table has no column for it.": "{token} 不是合法的单词，分析表中没有它的列。",
  "There is a syntax error on line {line}.": "第 {line} 行有语法错误。",
  "The checker walks the tree, and meets `{text}`.": "语义检查遍历语法树，遇到 `{text}`。",
  "The back end walks the tree, and emits code for `{text}`.": "后端遍历语法树，为 `{text}` 生成代码。",
  "The back end emits code that stands for no text of its own.": "后端生成不对应任何源程序文本的代码。",
  "The code comes once the tree is complete.": "语法树建成后才生成代码。",
  "make the node `{label}`": "建立结点 `{label}`",
  "Why this move": "这一步的依据",
  Items: "项目",
  "the items of state {state}": "状态 {state} 的项目集",
  "the items of state {state}, with the lookahead {lookahead}": "状态 {state} 的项目集，向前看符号为 {lookahead}",
  "Stack and tree": "分析栈与树",
  "Parser stack": "分析栈",
  Tree: "树",
  "Parse tree": "分析树",
  "Syntax tree": "语法树",
  "Unfold all": "全部展开",

  // What the actions do
  "Next backpatch": "下一次回填",
  "emit `{address}: {instruction}`": "生成 `{address}: {instruction}`",
  "emit `{address}: {instruction}` ({note})": "生成 `{address}: {instruction}`（{note}）",
  "emit `{address}: {instruction}` on the {chain} chain": "生成 `{address}: {instruction}`，加入“{chain}”链",
  "link {from} to {to}": "拉链：{from} 指向 {to}",
  "patch {addresses} with size {operand}": "用大小 {operand} 回填 {addresses}",
  "patch {addresses} ({chain}) with address {operand}": "用地址 {operand} 回填 {addresses}（{chain}）",
  "declare {kind} `{name}`": "声明{kind} `{name}`",
  true: "真",
  false: "假",
  next: "后继",
  body: "主体",
  call: "调用",
  size: "大小",
  "Symbols in scope": "作用域内的符号",
  Name: "名字",
  Kind: "种类",
  Value: "值",
  Level: "层次",
  Address: "地址",
  Size: "大小",
  constant: "常量",
  variable: "变量",
  parameter: "参数",
  reference: "引用参数",
  array: "数组",
  procedure: "过程",
  function: "函数",

  // The run
  "Press Play or →, and watch the machine run.": "按“播放”或 →，观察机器如何运行。",
  "The program has errors, so it cannot run.": "程序有错误，无法运行。",
  "Next call or return": "下一次调用或返回",
  Stack: "栈",
  "━ static link, ┅ dynamic link": "━ 静态链，┅ 动态链",
  "Data memory": "数据存储器",
  "the words written so far": "已写入的单元",
  Output: "输出",
  address: "地址",
  length: "长度",
  "static link": "静态链",
  entry: "入口",
  "old fp": "原 fp",
  "return address": "返回地址",

  // The playground
  "pl0 playground": "pl0 实验场",
  "The playground cannot start in this browser: {reason}": "实验场无法在这个浏览器中启动：{reason}",
  Write: "编写",
  Grammar: "文法",
  Compare: "比较",
  Close: "关闭",
  Share: "分享",
  Link: "链接",
  "The link has been copied.": "链接已复制。",
  "Copy this link.": "请复制这个链接。",
  "The text is too large for a link.": "内容太长，无法放入链接。",
  "This link holds too much text to be opened.": "这个链接的内容太长，无法打开。",
  "This link is damaged, perhaps cut short, and cannot be opened.": "这个链接已损坏（可能被截断），无法打开。",
  "This text came in a link. Your own is untouched.": "这些内容来自链接，你自己的内容没有改动。",
  "Back to my own": "回到我的内容",
  "Replace my own with it": "用它替换我的内容",
  "This browser cannot keep your text, so it will be lost when the page is closed.":
    "这个浏览器无法保存你的内容，关闭页面后内容会丢失。",
  "Stopped at the limit of {count} seconds.": "已达到 {count} 秒的时间上限，被停止。",
  "The compiler could not go on: {reason}": "编译器无法继续：{reason}",
  Examples: "示例",
  "Open…": "打开…",
  "{name} cannot be opened: {reason}": "无法打开 {name}：{reason}",
  "it is larger than 1 MiB": "文件超过 1 MiB",
  "it cannot be read": "无法读取文件",
  "Your text has been replaced.": "你的内容已被替换。",
  "Bring it back": "恢复",
  Show: "定位",
  Repair: "修正",
  "Recording…": "正在记录…",

  // Write
  Program: "程序",
  Language: "语言",
  "Detect the language": "自动识别语言",
  "C-Minus on the TM": "C-Minus（TM 上运行）",
  Flags: "选项",
  "Flags, such as --strict": "选项，如 --strict",
  "▸ Run": "▸ 运行",
  "■ Stop": "■ 停止",
  "Ctrl+Enter runs. Esc and then Tab leaves the editor.": "Ctrl+Enter 运行；先按 Esc 再按 Tab 可离开编辑器。",
  Input: "输入",
  "numbers, with spaces between them": "整数，用空格分隔",
  Messages: "消息",
  "No errors.": "没有错误。",
  "Running…": "正在运行…",
  "Finished in {seconds} s.": "运行结束，用时 {seconds} 秒。",
  "Finished. Nothing in it prints; the flag --trace-stores shows what it stores.":
    "运行结束。程序没有输出语句；选项 --trace-stores 可显示每次赋的值。",
  "Stopped.": "已停止。",

  // Grammar
  "This is longer than the limit of {count} characters.": "内容超过了 {count} 个字符的上限。",
  "Flags, such as --end #": "选项，如 --end #",
  Method: "方法",
  "The grammar is {name}.": "该文法是 {name} 文法。",
  "The grammar is not {name}.": "该文法不是 {name} 文法。",
  "Productions and sets": "产生式与集合",
  Production: "产生式",
  Table: "分析表",
  "More rows": "更多行",
  "conflicts: {count}": "冲突：{count} 个",
  Conflicts: "冲突",
  "shift/reduce": "移进/归约",
  "reduce/reduce": "归约/归约",
  "`{lookup}` is `{cell}`: a {kind} conflict.": "`{lookup}` 为 `{cell}`：{kind}冲突。",
  "The parser meets it at `{input}`.": "分析到 `{input}` 时会遇到它。",
  "{name} does not have it.": "{name} 没有这个冲突。",
  "Precedence settles `{lookup}`: of `{before}`, `{after}` is left.":
    "优先级消除了 `{lookup}` 的冲突：`{before}` 中留下 `{after}`。",
  Automaton: "识别活前缀的自动机",
  "states: {count}": "{count} 个状态",
  "{shown} of {count} states, from state {centre} on": "共 {count} 个状态，显示从状态 {centre} 出发的 {shown} 个",
  "Go to state": "转到状态",
  Sentence: "句子",
  Action: "动作",
  accepted: "接受",
  rejected: "不接受",
  "Press Play or →, and watch the sentence go through the table.": "按“播放”或 →，观察如何查表分析这个句子。",
  "The cell holds a conflict, `{conflict}`, and this is the default choice.":
    "这一格有冲突（`{conflict}`），这里采用的是默认的选择。",
  "`{lookup}` says: {action}.": "查 `{lookup}`：{action}。",
  "`{lookup}` says: {action}. Then `{goto}` is {state}.": "查 `{lookup}`：{action}，然后 `{goto}` 为 {state}。",
  "The top of the stack is the lookahead `{row}`: {action}.": "栈顶与向前看符号 `{row}` 相同：{action}。",

  // Compare
  "Your compiler's listing": "你的编译器生成的代码",
  "Take it from Write": "取自“编写”",
  "Input (leave empty to try random ones)": "输入（留空则用几组随机输入）",
  "Flags, such as --machine pm0": "选项，如 --machine pm0",
  source: "源程序",
  listing: "目标代码",
  Diagnosis: "诊断",
  "Comparing…": "正在比较…",
};

let locale = "en";

/** @param {string} tag such as `zh-CN`. Any language but Chinese gets English. */
export function setLocale(tag) {
  locale = /^zh\b/i.test(tag) ? "zh" : "en";
  document.documentElement.lang = locale === "zh" ? "zh-Hans" : "en";
}

export function currentLocale() {
  return locale;
}

/**
 * @param {keyof typeof CHINESE} english
 * @param {Record<string, string|number>} holes
 */
export function say(english, holes = {}) {
  const sentence = locale === "zh" ? CHINESE[english] : english;
  return sentence.replace(/\{(\w+)\}/g, (_, name) => String(holes[name]));
}

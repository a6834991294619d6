// A text editor. It knows no language: its colours and its errors come from the compiler.

import { defaultKeymap, history, historyKeymap, indentWithTab, isolateHistory } from "@codemirror/commands";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";

/** @import { DecorationSet } from "@codemirror/view" */
/** @import { Colour, Problem } from "./requests.js" */

/** Decorations that move with the text until they are replaced. */
function layer() {
  /** @type {import("@codemirror/state").StateEffectType<DecorationSet>} */
  const replace = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (old, { effects, changes }) => effects.find((it) => it.is(replace))?.value ?? old.map(changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { replace, field };
}

const colours = layer();
const faultyLine = layer();

export class Editor {
  /**
   * @param {object} settings
   * @param {string} settings.id
   * @param {string} settings.label
   * @param {string} settings.text
   * @param {boolean} settings.wraps whether a long line goes on below
   * @param {(text: string) => void} settings.onEdit
   * @param {(file: File) => void} settings.onDrop
   */
  constructor({ id, label, text, wraps, onEdit, onDrop }) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      wraps ? EditorView.lineWrapping : [],
      // Ctrl+Enter is the page's, for running.
      keymap.of([{ key: "Mod-Enter", run: () => true }, ...defaultKeymap, ...historyKeymap, indentWithTab]),
      colours.field,
      faultyLine.field,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.editorAttributes.of({ id }),
      EditorView.updateListener.of((update) => update.docChanged && onEdit(this.text())),
      // CodeMirror would take any file to be in UTF-8.
      EditorView.domEventHandlers({
        drop(event) {
          const file = event.dataTransfer?.files[0];
          if (file) onDrop(file);
          return file !== undefined;
        },
      }),
    ];
    this.view = new EditorView({ doc: text, extensions });
    this.element = this.view.dom;
  }

  /** @returns {string} */
  text() {
    return this.view.state.doc.toString();
  }

  /**
   * Undo brings the old text back.
   * @param {string} text
   */
  replace(text) {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    const effects = [colours.replace.of(Decoration.none), EditorView.scrollIntoView(0)];
    this.view.dispatch({ changes, effects, selection: { anchor: 0 }, annotations: isolateHistory.of("full") });
  }

  /** @param {Colour[]} marks */
  showColours(marks) {
    const ranges = marks
      .filter(([from, to]) => from < to)
      .map(([from, to, colour]) => Decoration.mark({ class: `is-${colour}` }).range(from, to));
    this.view.dispatch({ effects: colours.replace.of(Decoration.set(ranges)) });
  }

  /** @param {Problem[]} problems */
  showProblems(problems) {
    const marks = problems.map(({ from, to, severity, message }) => ({ from, to, severity, message }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  /** @param {?number} line */
  showFaultyLine(line) {
    const { doc } = this.view.state;
    const starts = line === null ? [] : [doc.line(Math.min(line, doc.lines)).from];
    const marks = Decoration.set(starts.map((start) => Decoration.line({ class: "faulty" }).range(start)));
    this.view.dispatch({ effects: faultyLine.replace.of(marks) });
    // CodeMirror's own scrolling would move the page too, away from what is being typed.
    const [start] = starts;
    if (start !== undefined && !this.view.hasFocus) {
      this.view.scrollDOM.scrollTop = this.view.lineBlockAt(start).top - this.view.scrollDOM.clientHeight / 2;
    }
  }

  /** @param {Problem} problem */
  goTo({ from, to }) {
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  /** @param {Problem} problem */
  repair({ repair }) {
    this.view.dispatch({ changes: repair, selection: { anchor: repair[0].from }, scrollIntoView: true });
    this.view.focus();
  }
}

/** What a program prints. That can be half a million lines, and an editor draws only those in view. */
export class OutputView {
  /** @param {string} label */
  constructor(label) {
    const extensions = [
      EditorState.readOnly.of(true),
      keymap.of(defaultKeymap),
      EditorView.contentAttributes.of({ "aria-label": label, inputmode: "none" }),
      EditorView.editorAttributes.of({ id: "printed" }),
    ];
    this.view = new EditorView({ extensions });
    this.element = this.view.dom;
    this.waiting = "";
  }

  clear() {
    this.waiting = "";
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length } });
  }

  /** @param {string} text */
  add(text) {
    if (this.waiting === "") requestAnimationFrame(() => this.flush());
    this.waiting += text;
  }

  flush() {
    if (this.waiting === "") return;
    this.view.dispatch({ changes: { from: this.view.state.doc.length, insert: this.waiting } });
    this.waiting = "";
    // CodeMirror's own scrolling would move the page too, and on a phone that hides the Stop button.
    const box = this.view.scrollDOM;
    this.view.requestMeasure({ read: () => box.scrollHeight, write: (height) => (box.scrollTop = height) });
  }
}

// The parser's stack, and the trees that have grown on it.

import { card, element, menu } from "./dom.js";
import { Forest, pushTree } from "./forest.js";
import { say } from "./words.js";

/** @import { Move, Place, Translation } from "./data.js" */
/** @import { TreeNode } from "./forest.js" */
/** @import { SourceText } from "./source.js" */

/** Unless everything is asked for, a node is unfolded for this many steps after it is made. */
const RECENT_IN_PARSE_TREE = 16;
const RECENT_IN_SYNTAX_TREE = 90;
const SHOWN_STACK_ENTRIES = 40;

export class TreePane {
  /**
   * @param {Translation} translation
   * @param {SourceText} text
   */
  constructor({ steps, syntax_tree }, text) {
    this.steps = steps;
    this.text = text;
    this.position = 0;
    this.syntaxTree = linkSyntaxTree(syntax_tree, (step) => (step < steps.length ? text.excerpt(steps[step], 12) : ""));
    this.stack = element("ol", { id: "parser-stack", tabindex: 0, "aria-label": say("Parser stack") });
    this.forest = new Forest("tree", say("Tree"));

    /** @type {[string, string][]} */
    const kinds = [
      ["syntax", say("Syntax tree")],
      ["parse", say("Parse tree")],
    ];
    this.kind = menu({ id: "tree-kind", "aria-label": say("Tree") }, kinds, () => this.show(this.position));
    this.kind.value = syntax_tree.length > 0 ? "syntax" : "parse";
    this.kind.hidden = syntax_tree.length === 0;
    this.unfold = element("input", { id: "unfold", type: "checkbox" });
    this.unfold.addEventListener("change", () => this.show(this.position));
    const heading = [say("Stack and tree"), this.kind, element("label", "", this.unfold, say("Unfold all"))];
    this.element = card("trees", heading, this.stack, this.forest.element);
  }

  /**
   * A tree for each symbol on the parser's stack.
   * @param {number} position
   */
  stackAt(position) {
    /** @type {TreeNode[]} */
    const stack = [];
    this.steps.slice(0, position).forEach((move, step) => {
      if (move.action !== "shift" && move.action !== "reduce") return;
      const label = move.symbol ?? "";
      // A terminal in quotes shows its text already.
      const text = label.startsWith('"') ? "" : this.text.excerpt(move, 12) || "ε";
      pushTree(stack, { label, text, step }, move.depth);
    });
    return stack;
  }

  /** @param {number} position */
  show(position, stack = this.stackAt(position)) {
    this.position = position;
    this.showStack(stack);
    if (this.kind.value === "syntax") return this.showSyntaxTree(position);
    const newest = stack.at(-1);
    const isRecent = (/** @type {TreeNode} */ node) => node.step > (newest?.step ?? 0) - RECENT_IN_PARSE_TREE;
    this.forest.show(stack, newest, (node) => this.unfold.checked || isRecent(node));
  }

  /** @param {TreeNode[]} stack */
  showStack(stack) {
    const entry = (/** @type {string} */ symbol, /** @type {number|string} */ state) =>
      element("li", "", symbol, element("sub", "", state));
    const entries = stack.slice(-SHOWN_STACK_ENTRIES).map(({ label, step }) => entry(label, this.steps[step].state));
    this.stack.replaceChildren(entries.length < stack.length ? entry("…", "") : entry("$", 0), ...entries);
    this.stack.scrollTop = this.stack.scrollHeight;
  }

  /** @param {number} position */
  showSyntaxTree(position) {
    const { nodes, parents } = this.syntaxTree;
    const isMade = (/** @type {TreeNode|undefined} */ node) => node !== undefined && node.step < position;
    const roots = nodes.filter((node) => isMade(node) && !isMade(parents.get(node)));
    const move = this.steps[position - 1];
    if (move?.action === "check" || move?.action === "generate") {
      const path = this.pathTo(move);
      const current = path.at(-1);
      this.forest.show(roots, current, (node) => this.unfold.checked || path.includes(node));
    } else {
      const current = roots.find((node) => node.step === position - 1);
      const isRecent = (/** @type {TreeNode} */ node) => node.step > (roots.at(-1)?.step ?? 0) - RECENT_IN_SYNTAX_TREE;
      this.forest.show(roots, current, (node) => this.unfold.checked || isRecent(node));
    }
  }

  /**
   * The labels of the syntax tree's nodes that a step made.
   * @param {number} step
   */
  madeAt(step) {
    return this.syntaxTree.nodes.filter((node) => node.step === step).map((node) => node.label);
  }

  /**
   * Whether two places are in the same declaration of a C-Minus program.
   * @param {Place} first
   * @param {Place} second
   */
  areTogether(first, second) {
    return this.pathTo(first)[1] === this.pathTo(second)[1];
  }

  /**
   * The nodes from the root down to the smallest that covers a place.
   * @param {Place} place
   */
  pathTo(place) {
    const path = [];
    /** @type {TreeNode|undefined} */
    let node = this.syntaxTree.nodes[0];
    while (node) {
      path.push(node);
      node = node.children.find((child) => covers(this.steps[child.step], place));
    }
    return path;
  }
}

/**
 * @param {Translation["syntax_tree"]} list
 * @param {(step: number) => string} textOf
 */
function linkSyntaxTree(list, textOf) {
  /** @type {Map<TreeNode, TreeNode>} */
  const parents = new Map();
  /** @type {TreeNode[]} The latest node at each depth. */
  const latest = [];
  const nodes = list.map(({ depth, kind, text, made_at }, index) => {
    const hasChildren = list[index + 1]?.depth > depth;
    const label = text && !["name", "number", "operation"].includes(kind) ? `${kind} ${text}` : text || kind;
    /** @type {TreeNode} */
    const node = { label, text: hasChildren ? textOf(made_at) : "", children: [], step: made_at };
    latest[depth] = node;
    if (depth > 0) {
      latest[depth - 1].children.push(node);
      parents.set(node, latest[depth - 1]);
    }
    return node;
  });
  return { nodes, parents };
}

/**
 * @param {Place} outer
 * @param {Place} inner
 */
function covers(outer, inner) {
  const startsInside = (inner.line - outer.line || inner.column - outer.column) >= 0;
  const endsInside = (inner.end_line - outer.end_line || inner.end_column - outer.end_column) <= 0;
  return startsInside && endsInside;
}

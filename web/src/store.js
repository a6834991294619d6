// What the user has typed and chosen, and where it is kept.
//
// A field lives in the browser's storage, unless it came in a link. Then it lives in the page's address, edits and all,
// so opening a link never costs anyone their own text.

import { say } from "#replay/words.js";

import { pack, unpack } from "./packing.js";

export const MAX_TEXT_BYTES = 1 << 20;
const MAX_LINK_CHARACTERS = 100_000;
const LINK_PREFIX = "text=";

const DEFAULTS = {
  source: EXAMPLES["primes.pl0"],
  input: "",
  language: "",
  flags: "",
  grammar: EXAMPLES["expressions.bnf"],
  method: "slr",
  grammarFlags: "",
  sentence: "id + id * id",
  comparedSource: EXAMPLES["gcd.pl0"],
  listing: EXAMPLES["gcd-faulty.txt"],
  comparedInput: "",
  comparedFlags: "",
  locale: navigator.language,
  theme: "",
};

/** @typedef {keyof typeof DEFAULTS} Field */

const FIELDS = /** @type {Field[]} */ (Object.keys(DEFAULTS));

/** @param {Field} field */
function stored(field) {
  try {
    return localStorage.getItem(`pl0.${field}`) ?? DEFAULTS[field];
  } catch {
    return DEFAULTS[field];
  }
}

export class Store {
  /** @param {(problem: string) => void} complain */
  constructor(complain) {
    this.complain = complain;
    this.own = { ...DEFAULTS };
    for (const field of FIELDS) this.own[field] = stored(field);
    /** @type {Partial<Record<Field, string>>} */
    this.linked = {};
    /** The linked fields, as the address has them. */
    this.link = "";
    this.onLinkChange = () => {};
  }

  /** @param {Field} field */
  get(field) {
    return this.linked[field] ?? this.own[field];
  }

  /**
   * @param {Field} field
   * @param {string} value
   */
  set(field, value) {
    if (field in this.linked) {
      this.linked[field] = value;
      this.updateLink();
      return;
    }
    this.own[field] = value;
    try {
      localStorage.setItem(`pl0.${field}`, value);
    } catch {
      this.complain(say("This browser cannot keep your text, so it will be lost when the page is closed."));
    }
  }

  async updateLink() {
    const before = JSON.stringify(this.linked);
    const link = await this.linkTo(FIELDS.filter((field) => field in this.linked));
    if (link !== null && JSON.stringify(this.linked) === before) {
      this.link = link;
      this.onLinkChange();
    }
  }

  /** Makes the linked text the user's own, in place of what they had. */
  adoptLink() {
    const linked = this.linked;
    this.linked = {};
    this.link = "";
    for (const field of FIELDS) {
      const value = linked[field];
      if (value !== undefined) this.set(field, value);
    }
  }

  /**
   * @param {Field[]} fields
   * @returns {Promise<?string>} the part of an address that carries them
   */
  async linkTo(fields) {
    const json = JSON.stringify(Object.fromEntries(fields.map((field) => [field, this.get(field)])));
    const link = LINK_PREFIX + (await pack(json));
    if (link.length <= MAX_LINK_CHARACTERS && new Blob([json]).size <= MAX_TEXT_BYTES) return link;
    this.complain(say("The text is too large for a link."));
    return null;
  }

  /**
   * A link is someone else's text. Nothing is taken from it but strings, for fields that are known.
   * @param {string} link "" for none
   */
  async openLink(link) {
    [this.linked, this.link] = [{}, ""];
    if (link === "") return;
    try {
      const isShort = link.length <= MAX_LINK_CHARACTERS;
      const json = isShort ? await unpack(link.slice(LINK_PREFIX.length), MAX_TEXT_BYTES) : null;
      if (!json) return this.complain(say("This link holds too much text to be opened."));
      const sent = JSON.parse(await json.text());
      const fields = FIELDS.filter(
        (field) => field !== "locale" && field !== "theme" && typeof sent[field] === "string",
      );
      if (fields.length === 0) throw new TypeError("no fields");
      [this.linked, this.link] = [Object.fromEntries(fields.map((field) => [field, sent[field]])), link];
    } catch {
      this.complain(say("This link is damaged, perhaps cut short, and cannot be opened."));
    }
  }
}

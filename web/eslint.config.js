// ESLint runs from the project's folder, so that it reaches the report's scripts too.

import js from "@eslint/js";
import globals from "globals";

const MARKUP = /^(innerHTML|outerHTML|insertAdjacentHTML|srcdoc)$/;

export default [
  js.configs.recommended,
  {
    languageOptions: { ecmaVersion: 2022 },
    rules: {
      eqeqeq: "error",
      "no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      "prefer-const": "error",
      "no-restricted-syntax": [
        "error",
        { selector: `MemberExpression[property.name=${MARKUP}]`, message: "Text must never become markup." },
      ],
    },
  },
  {
    files: ["web/src/**", "src/**"],
    languageOptions: { globals: { ...globals.browser, EXAMPLES: "readonly", WORKER_SCRIPT: "readonly" } },
  },
  // Tests also have functions that run in the page.
  { files: ["web/*.js", "web/test/**"], languageOptions: { globals: { ...globals.nodeBuiltin, ...globals.browser } } },
];

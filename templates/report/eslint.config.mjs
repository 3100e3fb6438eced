import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    files: ["*.js"],
    // The files are joined into one script, so they share one scope, whose names tsc checks.
    languageOptions: { sourceType: "script" },
    rules: {
      "no-undef": "off",
      eqeqeq: "error",
      "prefer-const": "error",
      // Net names are the user's text, and must never be read as markup.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
];

#include "experiments/table/escape.h"

#include <string.h>

// Brackets and stars are grouped because, first in a row, the line break before would take them.
// clang-format off
static const struct {
    const char *character, *command;
} COMMANDS[] = {
    {"\\", "\\textbackslash{}"}, {"{", "\\{"}, {"}", "\\}"}, {"#", "\\#"}, {"$", "\\$"},
    {"%", "\\%"}, {"&", "\\&"}, {"_", "\\_"}, {"^", "\\textasciicircum{}"},
    {"~", "\\textasciitilde{}"}, {"<", "\\textless{}"}, {">", "\\textgreater{}"},
    {"|", "\\textbar{}"}, {"`", "\\textasciigrave{}"}, {"'", "\\textquotesingle{}"},
    {"\"", "\\texttt{\"}"}, {"[", "{[}"}, {"]", "{]}"}, {"*", "{*}"}, {"–", "--"}, {"—", "---"},
    {"…", "\\dots{}"}, {"‘", "`"}, {"’", "'"}, {"“", "``"}, {"”", "''"}, {"\u00A0", "~"},
    {"†", "\\dag{}"}, {"‡", "\\ddag{}"}, {"α", "$\\alpha$"}, {"β", "$\\beta$"},
    {"γ", "$\\gamma$"}, {"δ", "$\\delta$"}, {"ε", "$\\varepsilon$"}, {"ζ", "$\\zeta$"},
    {"η", "$\\eta$"}, {"θ", "$\\theta$"}, {"ι", "$\\iota$"}, {"κ", "$\\kappa$"},
    {"λ", "$\\lambda$"}, {"μ", "$\\mu$"}, {"ν", "$\\nu$"}, {"ξ", "$\\xi$"}, {"π", "$\\pi$"},
    {"ρ", "$\\rho$"}, {"σ", "$\\sigma$"}, {"τ", "$\\tau$"}, {"υ", "$\\upsilon$"},
    {"φ", "$\\varphi$"}, {"χ", "$\\chi$"}, {"ψ", "$\\psi$"}, {"ω", "$\\omega$"},
    {"Γ", "$\\Gamma$"}, {"Δ", "$\\Delta$"}, {"Θ", "$\\Theta$"}, {"Λ", "$\\Lambda$"},
    {"Ξ", "$\\Xi$"}, {"Π", "$\\Pi$"}, {"Σ", "$\\Sigma$"}, {"Φ", "$\\Phi$"}, {"Ψ", "$\\Psi$"},
    {"Ω", "$\\Omega$"}, {"¬", "$\\neg$"}, {"∧", "$\\wedge$"}, {"∨", "$\\vee$"},
    {"→", "$\\rightarrow$"}, {"←", "$\\leftarrow$"}, {"↔", "$\\leftrightarrow$"},
    {"⊤", "$\\top$"}, {"⊥", "$\\bot$"}, {"∀", "$\\forall$"}, {"∃", "$\\exists$"},
    {"∩", "$\\cap$"}, {"∪", "$\\cup$"}, {"∈", "$\\in$"}, {"∉", "$\\notin$"},
    {"⊆", "$\\subseteq$"}, {"∖", "$\\setminus$"}, {"∅", "$\\emptyset$"}, {"≤", "$\\leq$"},
    {"≥", "$\\geq$"}, {"≠", "$\\neq$"}, {"≈", "$\\approx$"}, {"≡", "$\\equiv$"},
    {"·", "$\\cdot$"}, {"×", "$\\times$"}, {"∞", "$\\infty$"}, {"⋀", "$\\bigwedge$"},
    {"⋁", "$\\bigvee$"}, {"⋂", "$\\bigcap$"}, {"⋃", "$\\bigcup$"}, {"⟨", "$\\langle$"},
    {"⟩", "$\\rangle$"}, {"⊕", "$\\oplus$"}, {"✓", "$\\surd$"}, {"−", "$-$"}, {"′", "$'$"},
    {"⁰", "$^{0}$"}, {"¹", "$^{1}$"}, {"²", "$^{2}$"}, {"³", "$^{3}$"}, {"⁴", "$^{4}$"},
    {"⁵", "$^{5}$"}, {"⁶", "$^{6}$"}, {"⁷", "$^{7}$"}, {"⁸", "$^{8}$"}, {"⁹", "$^{9}$"},
    {"⁺", "$^{+}$"}, {"⁻", "$^{-}$"}, {"ⁿ", "$^{n}$"}, {"₀", "$_{0}$"}, {"₁", "$_{1}$"},
    {"₂", "$_{2}$"}, {"₃", "$_{3}$"}, {"₄", "$_{4}$"}, {"₅", "$_{5}$"}, {"₆", "$_{6}$"},
    {"₇", "$_{7}$"}, {"₈", "$_{8}$"}, {"₉", "$_{9}$"}, {"₋", "$_{-}$"}, {"ᵢ", "$_{i}$"},
    {"ₙ", "$_{n}$"},
};
// clang-format on

// Latin letters and signs that LaTeX's default font encoding can set.
static bool has_glyph(const Character *character) {
    static const char lacking[] = "«»ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";
    return character->code < 0x80 ||
           (character->code < 0x180 && !strstr(lacking, character->bytes));
}

void escape_latex(Text *out, const char *text) {
    while (*text) {
        const size_t plain = strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789 .,");
        text_add_bytes(out, text, plain);
        text += plain;
        if (!*text)
            break;
        const Character character = next_printable(&text);
        size_t i = 0;
        while (i < COUNT_OF(COMMANDS) && strcmp(COMMANDS[i].character, character.bytes) != 0)
            i++;
        if (i < COUNT_OF(COMMANDS))
            text_add(out, COMMANDS[i].command);
        else if (character.code == '-' && *text == '-')
            text_add(out, "-{}");
        else if (has_glyph(&character))
            text_add(out, character.bytes);
        else
            text_printf(out, "{[U+%04X]}", character.code);
    }
}

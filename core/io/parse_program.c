// Mental programs.
#include "io/parser.h"

static const Program *parse_bracketed(Parser *parser) {
    lexer_expect(&parser->lexer, TOKEN_OPEN, "'('");
    parser_descend(parser);
    const Program *program = parse_program(parser);
    parser->reader->nesting--;
    lexer_expect(&parser->lexer, TOKEN_CLOSE, "';', 'cap', 'cup' or ')'");
    return program;
}

static const Formula *parse_operand(Parser *parser) {
    const Formula *formula = parse_unary(parser);
    const Token next = parser->lexer.token;
    if (next.kind >= TOKEN_AND && next.kind <= TOKEN_IFF)
        lexer_fail(&parser->lexer, next,
                   "in a program, a formula with '%s' needs brackets around it", token_text(next));
    return formula;
}

static const Program *parse_step(Parser *parser) {
    Lexer *lexer = &parser->lexer;
    Store *store = parser->reader->store;
    if (lexer->token.kind == TOKEN_OPEN)
        return parse_bracketed(parser);
    if (lexer_accept(lexer, TOKEN_QUESTION))
        return program_test(store, parse_operand(parser));
    if (lexer_accept(lexer, TOKEN_INVERSE))
        return program_inverse(store, parse_bracketed(parser));
    if (lexer_accept(lexer, TOKEN_CHANGE)) {
        lexer_expect(lexer, TOKEN_OPEN, "'('");
        const IndexSet *vars = lexer->token.kind == TOKEN_CLOSE
                                   ? index_set_new(store->pool, NULL, 0)
                                   : parse_names(parser, parser->context.vars, "variable");
        lexer_expect(lexer, TOKEN_CLOSE, "',' or ')'");
        return program_change(store, vars);
    }
    const Lexer start = *lexer;
    const Token name = lexer_expect(lexer, TOKEN_NAME, "a program");
    if (lexer->token.kind == TOKEN_OPEN)
        lexer_fail_expected(&start, "a program");
    const uint32_t var = parser_find(parser, name, parser->context.vars, "variable");
    lexer_expect(lexer, TOKEN_ASSIGN, "'<-' (a test is written '?p')");
    return program_assign(store, var, parse_operand(parser));
}

static const Program *parse_level(Parser *parser, size_t level) {
    static const struct {
        TokenKind sign;
        ProgramKind kind;
    } levels[] = {{TOKEN_CUP, PROGRAM_UNION},
                  {TOKEN_CAP, PROGRAM_INTERSECTION},
                  {TOKEN_SEMICOLON, PROGRAM_SEQUENCE}};
    if (level == COUNT_OF(levels))
        return parse_step(parser);
    Reader *reader = parser->reader;
    const size_t first = reader->programs.count;
    do {
        const Program *part = parse_level(parser, level + 1);
        VECTOR_PUSH(guard_pool(), reader->programs, part);
    } while (lexer_accept(&parser->lexer, levels[level].sign));
    const size_t count = reader->programs.count - first;
    reader->programs.count = first;
    return program_join(reader->store, levels[level].kind, reader->programs.items + first, count);
}

const Program *parse_program(Parser *parser) {
    return parse_level(parser, 0);
}

const Program *parse_program_text(Reader *reader, Context context, const char *text,
                                  const JsonNode *node) {
    const Source source = {.label = context.place, .text = (char *)text};
    Parser parser = {reader, lexer_start(DIALECT_NATIVE, &source, node), context};
    const Program *program = parse_program(&parser);
    lexer_expect(&parser.lexer, TOKEN_END, "';', 'cap', 'cup' or the end of the program");
    return program;
}

// Knowledge, announcements and events.
#include "io/parser.h"

static void require_modalities(const Parser *parser, const char *what) {
    if (!parser->context.allows_modalities)
        lexer_fail(&parser->lexer, parser->lexer.token, "%s must be Boolean: it cannot contain %s",
                   parser->context.place, what);
}

static bool is_verb(Token token) {
    return token.word >= TOKEN_KNOWS && token.word <= TOKEN_COMKNOW;
}

// Whether the bracket at hand opens `(a, b) comknow …` and not a formula.
bool parser_at_group(const Parser *parser) {
    Lexer ahead = parser->lexer;
    if (!lexer_accept(&ahead, TOKEN_OPEN))
        return false;
    do
        if (!lexer_accept(&ahead, TOKEN_NAME))
            return false;
    while (lexer_accept(&ahead, TOKEN_COMMA));
    if (!lexer_accept(&ahead, TOKEN_CLOSE))
        return false;
    // No formula goes on with a name, so one here is a misspelt verb.
    return is_verb(ahead.token) ||
           (ahead.token.kind == TOKEN_NAME && ahead.dialect == DIALECT_NATIVE);
}

static const IndexSet *parse_agent(Parser *parser) {
    Reader *reader = parser->reader;
    const Names *agents = &reader->instance->agent_names;
    const uint32_t agent =
        parser_find(parser, lexer_expect(&parser->lexer, TOKEN_NAME, "an agent"), agents, "agent");
    if (!reader->singletons)
        reader->singletons = POOL_ARRAY(guard_pool(), const IndexSet *, agents->count);
    if (!reader->singletons[agent])
        reader->singletons[agent] = index_set_new(reader->store->pool, &agent, 1);
    return reader->singletons[agent];
}

static const IndexSet *parse_group(Parser *parser) {
    Lexer ahead = parser->lexer;
    if (lexer_accept(&ahead, TOKEN_NAME) && ahead.token.kind != TOKEN_COMMA)
        return parse_agent(parser);
    const bool bracketed = lexer_accept(&parser->lexer, TOKEN_OPEN);
    const IndexSet *group = parse_names(parser, &parser->reader->instance->agent_names, "agent");
    if (bracketed)
        lexer_expect(&parser->lexer, TOKEN_CLOSE, "',' or ')'");
    return group;
}

// `whether (f, g)` is one modality for each formula.
static const Formula *parse_whether_list(Parser *parser, FormulaKind kind, const IndexSet *group) {
    const size_t first = parser->reader->formulas.count;
    lexer_take(&parser->lexer);
    do
        parser_push(parser,
                    formula_modal(parser->reader->store, kind, group, true, parse_formula(parser)));
    while (lexer_accept(&parser->lexer, TOKEN_COMMA));
    lexer_expect(&parser->lexer, TOKEN_CLOSE, "an operator, ',' or ')'");
    return parse_junction_of(parser, FORMULA_AND, first);
}

const Formula *parse_modality(Parser *parser) {
    Lexer *lexer = &parser->lexer;
    Store *store = parser->reader->store;
    require_modalities(parser, "K or any other knowledge operator");
    if (lexer->token.kind == TOKEN_K || lexer->token.kind == TOKEN_KW) {
        const bool whether = lexer_take(lexer).kind == TOKEN_KW;
        const IndexSet *agent = parse_agent(parser);
        return formula_modal(store, FORMULA_KNOWS, agent, whether, parse_scope(parser));
    }
    const IndexSet *group = parse_group(parser);
    if (!is_verb(lexer->token) || (lexer->token.word == TOKEN_KNOWS && group->count > 1))
        lexer_fail_expected(lexer, "'distknow' or 'comknow' after a group");
    const FormulaKind kind =
        lexer_take(lexer).word == TOKEN_COMKNOW ? FORMULA_COMMON : FORMULA_KNOWS;
    const bool whether = lexer_accept(lexer, TOKEN_WHETHER);
    if (!whether)
        lexer_expect(lexer, TOKEN_THAT, "'that' or 'whether'");
    if (whether && lexer->token.kind == TOKEN_OPEN && !parser_at_group(parser))
        return parse_whether_list(parser, kind, group);
    return formula_modal(store, kind, group, whether, parse_unary(parser));
}

static bool at_event(const Parser *parser) {
    Lexer ahead = parser->lexer;
    if (!lexer_accept(&ahead, TOKEN_NAME))
        return false;
    const TokenKind next = ahead.token.kind;
    return next == TOKEN_OPEN_SET || next == TOKEN_CLOSE_BOX || next == TOKEN_CLOSE_DIAMOND;
}

static const Formula *parse_body(Parser *parser, bool diamond) {
    if (diamond)
        lexer_expect(&parser->lexer, TOKEN_CLOSE_DIAMOND, "'>'");
    else
        lexer_expect(&parser->lexer, TOKEN_CLOSE_BOX, "']'");
    const Formula *body = parse_unary(parser);
    return diamond ? formula_opposite(parser->reader->store, body) : body;
}

static const Formula *parse_event(Parser *parser, bool diamond) {
    const Instance *instance = parser->reader->instance;
    const Token name = lexer_take(&parser->lexer);
    if (names_find(&instance->event_names, name.start, name.length) == NAME_MISSING &&
        names_find(&instance->vars, name.start, name.length) != NAME_MISSING)
        lexer_fail(&parser->lexer, name,
                   "unknown event '%s'; to announce the variable, put '!' before it",
                   token_text(name));
    const uint32_t index = parser_find(parser, name, &instance->event_names, "event");
    if (parser->reader->need_event)
        parser->reader->need_event(parser, name, index);
    const Event *event = &instance->events[index];
    const IndexSet *point = parser->lexer.token.kind == TOKEN_OPEN_SET
                                ? parse_name_set(parser, &event->vars, "event variable")
                                : NULL;
    return formula_event(parser->reader->store, event, point, parse_body(parser, diamond));
}

static const Formula *parse_announcement(Parser *parser, bool diamond) {
    Lexer *lexer = &parser->lexer;
    const IndexSet *group = lexer->token.kind == TOKEN_NAME || lexer->token.kind == TOKEN_OPEN
                                ? parse_group(parser)
                                : NULL;
    const bool whether = lexer_accept(lexer, TOKEN_QUESTION);
    lexer_expect(lexer, TOKEN_BANG, group || whether ? "'!'" : "'!', '?!', an agent or an event");
    const Formula *announced = parse_formula(parser);
    return formula_announce(parser->reader->store, group, whether, announced,
                            parse_body(parser, diamond));
}

const Formula *parse_update(Parser *parser) {
    require_modalities(parser, "an announcement or an event");
    const bool diamond = lexer_take(&parser->lexer).kind == TOKEN_OPEN_DIAMOND;
    const Formula *box =
        at_event(parser) ? parse_event(parser, diamond) : parse_announcement(parser, diamond);
    return diamond ? formula_not(parser->reader->store, box) : box;
}

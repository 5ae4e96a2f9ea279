#include "cli/commands.h"

#include "cli/input.h"
#include "io/write.h"

typedef struct {
    const Instance *instance;
    void (*write)(Text *out, const Instance *instance);
} Conversion;

static void convert(void *data) {
    const Conversion *conversion = data;
    Text out = text_new(guard_pool());
    conversion->write(&out, conversion->instance);
    fwrite(out.data, 1, out.size, stdout);
}

static ExitStatus run(const Args *args) {
    static const char *const formats[] = {"json", "smcdel", "dot"};
    static void (*const writers[])(Text *, const Instance *) = {write_json_instance, write_smcdel,
                                                                write_dot};
    args_required(args, "to");
    Conversion conversion = {.write = writers[args_choice(args, "to", formats, COUNT_OF(formats))]};
    conversion.instance = load_input(args->operands.items[0]);
    DelbenchError error;
    if (guard_run(NULL, convert, &conversion, &error) != DELBENCH_OK)
        fail_with(&error);
    return EXIT_ANSWERED;
}

static const Flag flags[] = {{"to", "FORMAT", "json, smcdel or dot"}};

const Command convert_command = {
    "convert",
    "write an instance as JSON, SMCDEL text or a Graphviz graph",
    {.usage = "FILE --to json|smcdel|dot",
     .description =
         "Writes the instance in FILE (JSON, SMCDEL text or QDIMACS; - is standard input)\n"
         "to standard output. SMCDEL text has no events, relations, programs or counts of\n"
         "states; an instance that needs them is refused. dot draws a small model, with\n"
         "the states of its `true` queries marked.",
     .least_operands = 1,
     .most_operands = 1,
     .flags = flags,
     .flag_count = COUNT_OF(flags)},
    run};

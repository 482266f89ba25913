"""A macro processor with positional and keyword parameters. It asks for the name of its input."""

Macro = tuple[dict[str, str], list[str]]


def words_of(line: str) -> list[str]:
    return line.replace(",", " ").split()


def read_parameters(words: list[str]) -> dict[str, str]:
    parameters = {}
    for word in words:
        name, _, default = word.partition("=")
        parameters[name] = default
    return parameters


def expand(macro: Macro, arguments: list[str]) -> None:
    parameters, body = macro
    values = dict(parameters)
    for position, argument in enumerate(arguments):
        keyword, equals, value = argument.partition("=")
        if keyword and equals:
            values["&" + keyword.lstrip("&")] = value
        else:
            values[list(parameters)[position]] = argument
    for line in body:
        # The longest name goes first, or &A would spoil &AB.
        for name in sorted(values, key=len, reverse=True):
            line = line.replace(name, values[name])
        print(line)


def main() -> None:
    with open(input("Enter the name of the source file: ")) as source:
        lines = iter([line.strip() for line in source if line.strip()])
    macros: dict[str, Macro] = {}
    print("\nExpanded code")
    for line in lines:
        first, *rest = words_of(line)
        if first == "MACRO":
            name, *parameters = words_of(next(lines))
            macros[name] = (read_parameters(parameters), list(iter(lines.__next__, "MEND")))
        elif first in macros:
            expand(macros[first], rest)
        else:
            print(line)


main()

using Agopec.Formats.Text;

namespace Agopec.Cli.Arguments;

/// <summary>Options whose values are read by the same rules as files, whatever the machine's locale.</summary>
internal static class Parsers
{
    public static Option<T> Option<T>(string name, string value, string description, Func<string, T> parse) =>
        new(name)
        {
            HelpName = value,
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                try
                {
                    return parse(result.Tokens[0].Value);
                }
                catch (InputException refused)
                {
                    result.AddError($"{name}: {refused.Message}.");
                    return default;
                }
            },
        };

    public static Option<string?> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<Quantity?> Length(string name, string description, string value = "length") =>
        Option<Quantity?>(name, value, description, Quantity.Parse);

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<string[]> Files(string name, string description) =>
        new(name) { HelpName = "file", Description = description };

    /// <summary>An option that takes one of an enumeration's names, and offers them to a shell.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        string[] words = [.. Enum.GetValues<T>().Select(Json.Name)];
        var option = Option<T?>(name, string.Join('|', words), description, text => Json.Choice<T>(text));
        option.CompletionSources.Clear();
        option.CompletionSources.Add(words);
        return option;
    }

    public static Option<long?> Whole(string name, string value, string description) =>
        Option<long?>(name, value, description, text => Numbers.ParseWhole(text));

    public static Option<TimeSpan?> Time(string description) =>
        Option<TimeSpan?>("--time", "time", $"{description}: seconds, or 90s, 10m, 8h, 2d", text =>
            Durations.Parse(text)
        );

    public static Option<string[]> OutputFiles(string description, bool required = false) =>
        new("-o", "--output")
        {
            HelpName = "file",
            Description = description,
            Required = required,
        };

    public static Option<bool> JsonFlag(string description) => new("--json") { Description = description };

    /// <summary>Adds an option to a command, and returns it.</summary>
    public static Option<T> With<T>(this Command command, Option<T> option)
    {
        command.Add(option);
        return option;
    }

    public static Argument<string> With(this Command command, string argument, string description)
    {
        var added = new Argument<string>(argument) { Description = description };
        command.Add(added);
        return added;
    }
}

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

    public static Option<double?> Number(string name, string value, string description) =>
        Option<double?>(name, value, description, text => Numbers.ParseAlone(text));

    public static Option<long?> Whole(string name, string value, string description) =>
        Option<long?>(name, value, description, text => Whole(text));

    public static long Whole(string text)
    {
        if (long.TryParse(text, out var exact))
            return exact;
        var value = Numbers.ParseAlone(text);
        return double.IsInteger(value)
            ? (long)value
            : throw new InputException($"expected a whole number, but found '{text}'");
    }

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

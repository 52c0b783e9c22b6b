using Agopec.Formats.Problems;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Cli.Arguments;

/// <summary>A command's options for some keys of a problem, as <see cref="ProblemKeys"/> describes them.</summary>
internal sealed class KeyArguments
{
    private readonly ProblemKey[] keys;

    /// <summary>For each option by its name, the way to its values.</summary>
    private readonly Dictionary<string, Func<ParseResult, string[]>> readers;

    public KeyArguments(Command command, params IEnumerable<ProblemKey> keys)
    {
        this.keys = [.. keys];
        readers = this
            .keys.SelectMany(key => key.Options)
            .ToDictionary(option => option.Name, option => Add(command, option));
    }

    /// <summary>Puts the options into a draft. Those that say what is asked replace its whole question.</summary>
    public void Apply(ParseResult args, ProblemDraft draft, ColumnChoice columns)
    {
        var values = new OptionValues(
            option => readers.TryGetValue(option, out var read) ? read(args) : [],
            path => ProblemArguments.Locate(path, columns),
            path => InputException.Within(path, () => Claim.Read(ProblemArguments.Locate(path, columns)).Outline),
            Messages.Warn
        )
        {
            Order =
            [
                .. args
                    .Tokens.Where(token => token.Type == System.CommandLine.Parsing.TokenType.Option)
                    .Select(token => token.Value),
            ],
        };
        ProblemKeys.RequireNoRivals(key => values.Text($"--{key}") is not null, prefix: "--");
        var asked = new ProblemDraft();
        foreach (var key in ProblemKeys.InReadingOrder.Intersect(keys))
            key.Apply(values, key.IsQuestion ? asked : draft);
        draft.TakeQuestion(asked);
    }

    private static Func<ParseResult, string[]> Add(Command command, KeyOption described)
    {
        if (described.ValueName is null)
        {
            var flag = command.With(Parsers.Flag(described.Name, described.Help));
            return args => args.GetValue(flag) ? [bool.TrueString] : [];
        }
        if (described.Repeats)
        {
            var files = command.With(Parsers.Files(described.Name, described.Help));
            files.HelpName = described.ValueName;
            return args => args.GetValue(files) ?? [];
        }

        var option = command.With(
            Parsers.Option<string?>(described.Name, described.ValueName, described.Help, Checked)
        );
        option.CompletionSources.Add([.. described.Choices]);
        return args => args.GetValue(option) is { } text ? [text] : [];

        string Checked(string text)
        {
            described.Check(text);
            return text;
        }
    }
}

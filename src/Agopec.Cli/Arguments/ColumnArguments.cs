using Agopec.Formats.Text;

namespace Agopec.Cli.Arguments;

/// <summary>The option that says which columns of the tables hold what.</summary>
internal static class ColumnArguments
{
    private const string Name = "--columns";

    public static Command AddTo(Command command)
    {
        if (command.Options.All(option => option.Name != Name))
            command.Add(
                new Option<string[]>(Name)
                {
                    HelpName = "role=column,...",
                    Description =
                        "Which columns of a table hold what, such as x=stop_lon,y=stop_lat,name=stop_name or diameter=OD,count=none",
                }
            );

        return command;
    }

    public static ColumnChoice Of(ParseResult args) =>
        InputException.Within(Name, () => ColumnChoice.Parse(args.GetValue<string[]>(Name) ?? []));

    /// <summary>Reads files with the chosen columns, and refuses a column that none of them had.</summary>
    /// <param name="args">The options.</param>
    /// <param name="read">Reads the files.</param>
    /// <param name="isAll">False if the choice may be meant for another file.</param>
    public static T Reading<T>(ParseResult args, Func<ColumnChoice, T> read, bool isAll = true)
    {
        var columns = Of(args);
        var content = read(columns);
        if (isAll)
            columns.RequireUsed(Name);

        return content;
    }
}

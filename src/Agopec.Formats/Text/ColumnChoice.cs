using System.Text.Json;

namespace Agopec.Formats.Text;

/// <summary>
/// What a user has said of which column holds what, such as <c>x=stop_lon,y=stop_lat</c>. A column is given by its
/// heading, or by its number from 1. One choice may serve several tables, each of which takes the headings that it has.
/// </summary>
internal sealed class ColumnChoice
{
    /// <summary>In place of a column, this says that no column has the role.</summary>
    private const string NoColumn = "none";

    private static readonly string[] Roles =
    [
        "x",
        "y",
        "lon",
        "lat",
        "name",
        "radius",
        "diameter",
        "count",
        "unit",
        "n",
    ];

    private readonly List<(string Role, string Column)> entries;
    private readonly HashSet<(string, string)> used = [];

    private ColumnChoice(IEnumerable<(string Role, string Column)> given)
    {
        entries = [.. given.Select(entry => (entry.Role.Trim().ToLowerInvariant(), entry.Column.Trim()))];
        if (entries.Find(entry => !Roles.Contains(entry.Role)).Role is { } unknown)
            throw new InputException(
                $"'{InputFile.Excerpt(unknown)}' is no role of a column; the roles are {string.Join(", ", Roles)}"
            );
    }

    public static ColumnChoice None => new([]);

    /// <summary>Reads lists of role=column. A comma that no role follows is part of a heading.</summary>
    public static ColumnChoice Parse(IEnumerable<string> lists) =>
        new(
            lists
                .SelectMany(list => System.Text.RegularExpressions.Regex.Split(list, @",(?=\s*\w+\s*=)"))
                .Select(item =>
                    item.Split('=', 2) is [var role, var column]
                        ? (role, column)
                        : throw new InputException(
                            $"expected a role and a column, such as x=stop_lon, but found '{InputFile.Excerpt(item)}'"
                        )
                )
        );

    public static ColumnChoice Read(JsonElement element) =>
        element.ValueKind == JsonValueKind.Object
            ? new(element.EnumerateObject().Select(member => (member.Name, member.Value.ToString())))
            : Parse([element.Word()]);

    /// <summary>Whether a role is said to have no column.</summary>
    public bool Excludes(string role) =>
        entries.Any(entry => entry.Role == role && entry.Column.ToLowerInvariant() is "" or NoColumn && Use(entry));

    /// <summary>The column that is chosen for a role among these headings; null if there is none.</summary>
    public int? Of(string role, IReadOnlyList<string> headings)
    {
        foreach (var entry in entries.Where(entry => entry.Role == role && entry.Column != ""))
        {
            var named = headings
                .ToList()
                .FindIndex(heading => heading.Equals(entry.Column, StringComparison.OrdinalIgnoreCase));
            var column = named < 0 && int.TryParse(entry.Column, out var number) ? number - 1 : named;
            if (column >= 0 && column < headings.Count && Use(entry))
                return column;
        }

        return null;
    }

    /// <summary>Whether a heading is one that is chosen for some role.</summary>
    public bool Mentions(string heading) =>
        heading != "" && entries.Exists(entry => entry.Column.Equals(heading, StringComparison.OrdinalIgnoreCase));

    /// <summary>Refuses a column that no table had, which would otherwise be passed over in silence.</summary>
    public void RequireUsed(string place)
    {
        if (entries.Find(entry => !used.Contains(entry)) is ({ } role, var column))
            throw new InputException(
                $"no table has a column '{InputFile.Excerpt(column)}' that could be its {role}",
                place
            );
    }

    private bool Use((string, string) entry)
    {
        used.Add(entry);
        return true;
    }
}

namespace Agopec.Formats.Pictures;

/// <summary>The colours of a packing's picture.</summary>
internal static class Palette
{
    public const string Ink = "#1d2b3a";
    public const string White = "#ffffff";
    public const string Ground = "#fbfaf6";
    public const string Hole = "#a9afb7";
    public const string Fixed = "#6b3fa0";
    public const string CircleFill = "#c9ddf0";
    public const string CircleEdge = "#1f4e79";
    public const string RattlerFill = "#fbe0b3";

    public const string RattlerEdge = "#a85d00";
    public const string Cell = "#b3261e";
    public const string NewSite = "#c1121f";
    public const string Farthest = "#ffb000";
    public const string Missed = "#7a5230";
    public const string Front = "#4a5b6c";

    /// <summary>Fills that tell groups of circles apart, and on which dark letters can be read.</summary>
    public static readonly string[] Groups =
    [
        CircleFill,
        "#f6c9a8",
        "#bfe3c0",
        "#e6c7e8",
        "#f7e7a1",
        "#a9dfe0",
        "#f3b9c0",
        "#d6d2c4",
        "#b9c2f0",
        "#d9ecae",
        "#e8b98a",
        "#9fc9b4",
    ];
}

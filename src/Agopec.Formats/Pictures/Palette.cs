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
    public const string RattlerFillOnShading = "#fff3dc";
    public const string RattlerEdge = "#a85d00";
    public const string Cell = "#b3261e";
    public const string NewSite = "#c1121f";
public const string Missed = "#7a5230";
public const string Front = "#4a5b6c";
}

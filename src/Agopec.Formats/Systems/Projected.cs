namespace Agopec.Formats.Systems;

/// <summary>Puts a projected system together from its parts.</summary>
internal static class Projected
{
    /// <param name="name">What messages call it.</param>
    /// <param name="geographic">The system that is projected.</param>
    /// <param name="method">The projection's name in WKT 1.</param>
    /// <param name="parameters">Their names in WKT 1, and their values, with lengths in the unit.</param>
    /// <param name="unit">That of its coordinates.</param>
    public static CoordinateSystem System(
        string name,
        CoordinateSystem geographic,
        string method,
        IEnumerable<(string Name, double Value)> parameters,
        LengthUnit unit
    )
    {
        var listed = string.Concat(parameters.Select(each => Invariant($"""PARAMETER["{each.Name}",{each.Value}],""")));
        return CoordinateSystem.FromWkt(
            Invariant(
                $"""PROJCS["{name.Replace('"', ' ')}",{geographic.Definition},PROJECTION["{method}"],{listed}UNIT["{unit.Symbol}",{unit.Metres}]]"""
            )
        );
    }

    /// <summary>This projection, with its coordinates in another unit; null if it is not in WKT 1.</summary>
    public static CoordinateSystem? InUnit(CoordinateSystem system, LengthUnit unit)
    {
        if (system is not { Terms: not null, Definition: { } definition } || definition.Find("EXTENSION") is not null)
            return null;
        var factor = system.Unit!.Metres / unit.Metres;
        return System(
            $"{system.Name} in {unit.Symbol}",
            CoordinateSystem.FromWkt($"{definition.Find("GEOGCS")}"),
            definition.Find("PROJECTION")!.Name,
            definition
                .Children("PARAMETER")
                .Select(each => (each.Name, each.Numbers[0] * (IsLength(each) ? factor : 1))),
            unit
        );

        static bool IsLength(WktNode parameter) =>
            parameter.Name.StartsWith("false_", StringComparison.OrdinalIgnoreCase);
    }
}

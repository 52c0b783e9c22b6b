using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;

namespace Agopec.Formats.Problems;

/// <summary>Decides which system each file of a problem is in, and in which one the problem is solved.</summary>
internal sealed class SystemChoice
{
    private readonly ProblemDraft draft;
    private readonly CoordinateSystem? stated;

    /// <summary>The system of all that does not say.</summary>
    private readonly CoordinateSystem? home;

    public SystemChoice(ProblemDraft draft, Outline container, Action<string> warn)
    {
        this.draft = draft;
        stated = draft.System ?? (draft.Crs == Crs.Wgs84 ? null : CoordinateSystem.Plane(draft.Unit));
        var raster = draft.Raster is null ? null : Said(draft.Raster.Extent);
        var others = draft
            .Holes.Concat(draft.Places)
            .Select(part => Said(part.Outline))
            .OfType<CoordinateSystem>()
            .OrderBy(system => system.IsGeographic);
        var fallback = draft.Crs == Crs.Wgs84 ? CoordinateSystem.Wgs84 : others.FirstOrDefault();
        home = (stated is { IsOnEarth: true } ? stated : null) ?? Said(container) ?? stated ?? raster ?? fallback;
        if (stated is { IsOnEarth: false } && home is { IsOnEarth: false })
            home = stated;
        Container = Said(container) is { IsOnEarth: true } own ? own : home;
        if (Container is { IsGeographic: true } && !container.FitsTheGlobe && draft.Crs is null)
            throw new InputException(
                "some of the files are in longitude and latitude, but the container is not, and names no system; state its own, such as EPSG:32632",
                "crs"
            );
        if (
            draft.Unit is { } unit
            && (home is { IsOnEarth: true } ? home : Said(container))?.Unit is { } said
            && said != unit
        )
            warn(
                home!.IsOnEarth
                    ? $"unit: {home} has its own, so lengths are in {said.Symbol}"
                    : $"unit: the container's file says {said.Symbol}, but it is read as {unit.Symbol}"
            );

        // A raster is not resampled if that can be helped.
        Target = Measurable(raster ?? home, container, warn);
        if (new Conversion(Container, raster) is { Reprojects: true } && Target == raster)
            warn($"the container is converted from {Container} to the raster's {raster}, and so is the result");
    }

    public CoordinateSystem? Container { get; }

    public CoordinateSystem? Target { get; }

    public CoordinateSystem? Of(Outline outline) => Said(outline) ?? home;

    /// <summary>What a file says of itself, as far as the problem's crs lets it.</summary>
    private CoordinateSystem? Said(Outline outline) =>
        (draft.Crs, outline.System) switch
        {
            (Crs.Plane, { IsGeographic: true }) => null,
            (Crs.Wgs84, { IsGeographic: false } system) when !system.IsOnEarth || outline.FitsTheGlobe => null,
            _ when outline.IsSystemAssumed && stated is { IsOnEarth: false } or { IsGeographic: true } => null,
            (_, var system) => system,
        };

    /// <summary>The system itself if lengths in it are true, and else longitude and latitude.</summary>
    private CoordinateSystem? Measurable(CoordinateSystem? system, Outline container, Action<string> warn)
    {
        if (system is { IsGeographic: true })
            return system.IsLonLat ? system : CoordinateSystem.Wgs84;
        if (draft.Crs == Crs.Wgs84)
            return CoordinateSystem.Wgs84;
        if (system is null && draft.Crs is null && container.LooksLikeDegrees && draft.Container?.Place != "container")
            warn(
                "the file names no system, so its coordinates are taken as plain ones; if they are degrees, set crs to wgs84"
            );
        if (system is not { IsOnEarth: true } || draft.Crs == Crs.Plane || !container.Vertices.Any())
            return system;

        var box = Box.Around(new Conversion(Container, system).Of(container.Vertices.ToArray()));
        if (Conversion.Distortion(system, box) is not var (share, latitude))
        {
            throw new InputException(
                $"cannot tell how much {system} distorts lengths here; install GDAL if it is missing, or set crs to plane to measure on the map as it is"
            );
        }
        if (share <= Conversion.MostDistortion)
            return system;
        var distorts = Invariant($"{system} distorts lengths here by up to {100 * share:G3}%");
        var mustStay = draft.Speed.Text is not null || latitude > Limits.Latitude;
        warn(
            mustStay
                ? $"{distorts}, but with a formula or near a pole they are measured on the map, and not on the ground"
                : $"{distorts}, so they are measured in metres on the ground, and the result is in longitude and latitude; to measure on the map, set crs to plane"
        );
        return mustStay ? system : CoordinateSystem.Wgs84;
    }
}

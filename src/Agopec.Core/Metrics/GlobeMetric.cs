using Agopec.Core.Geodesics;
using Agopec.Core.Problems;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Sites;
using Agopec.Core.Search.Stages;
using Agopec.Core.Surveys;

namespace Agopec.Core.Metrics;

/// <summary>
/// Constant speed on the globe. The search sees a mild field on the chart; the polish and the verifier use the
/// ellipsoid's geodesics.
/// </summary>
internal sealed class GlobeMetric(Arena arena) : FieldMetric(arena)
{
    private readonly SiteSets siteSets = new(arena);
    private readonly Lazy<GlobePlace[]> corners = new(() =>
        Array.ConvertAll(arena.Region.Boundary.Walls, wall => GlobePlace.Of(arena, wall.Start))
    );

    public override SearchTuning Tuning { get; } =
        FieldTuning with
        {
            Polish = new() { LeastGain = 3e-11 },
            Effort = FieldTuning.Effort with { ConcludesWithPolishUpTo = 200, VerifiesQuicklyUpTo = int.MaxValue },
        };

    public override bool HasSmoothRays => true;

    public override bool ChoosesSites(long run) =>
        (Arena.IsScattered || Arena.Problem.WantedRadius is not null) && !IsOneInThree(run);

    public override SiteStage SiteStage(int count, double effort) =>
        new FillStage(Arena, siteSets, Lattice, boundary => Springs(count, boundary), count, effort);

    public override PolishConstraints PolishConstraints(int count) =>
        new RouteConstraints(Arena, new(() => new GlobeRoutes(Arena, corners)));

    public override Survey Survey(int count) => new GlobeSurvey(Arena, new(Arena, corners));
}

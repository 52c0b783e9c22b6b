using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Core.Problems;

/// <summary>The named features of a container, in the problem's coordinates. They never change an answer.</summary>
/// <param name="Key">The column that names them.</param>
/// <param name="All">Each name, once, with its land.</param>
internal sealed record NamedParcels(string Key, IReadOnlyList<(string Name, Geometry Land)> All)
{
    /// <summary>The parcel of each centre: the first that holds it, or else the nearest.</summary>
    public string[] Of(IReadOnlyList<Point> centres, bool isOnGlobe)
    {
        var index = new STRtree<int>();
        foreach (var (number, parcel) in All.Index())
            index.Insert(parcel.Land.EnvelopeInternal, number);
        var lands = All.Select(parcel => PreparedGeometryFactory.Prepare(parcel.Land)).ToList();
        var whole = Polygons.Factory.CreateGeometryCollection([.. All.Select(parcel => parcel.Land)]).Bounds();
        return
        [
            .. centres.Select(centre =>
                All[
                    Holding(
                        isOnGlobe
                            ? centre with
                            {
                                X = whole.Centre.X + Math.IEEERemainder(centre.X - whole.Centre.X, 360),
                            }
                            : centre
                    )
                ].Name
            ),
        ];

        int Holding(Point centre)
        {
            const double nearShare = 1e-6;
            var point = Polygons.Factory.CreatePoint(centre.ToCoordinate());
            var near = index
                .Query(Basics.Box.Around(centre, centre).Grown(nearShare * whole.Size).ToEnvelope())
                .Order()
                .ToList();
            var rivals = near.Count > 0 ? near : Enumerable.Range(0, All.Count);
            return rivals.MinBy(parcel => lands[parcel].Intersects(point) ? 0 : All[parcel].Land.Distance(point));
        }
    }
}

namespace Agopec.Oracle.Tests.Scenes;

/// <summary>A line or an arc of a part's outline.</summary>
/// <param name="From">Its start.</param>
/// <param name="To">Its end.</param>
/// <param name="Sweep">The angle through which it turns anticlockwise; 0 for a line.</param>
internal sealed record Edge(Complex From, Complex To, double Sweep = 0)
{
    public Complex Centre => (From + To) / 2 + Complex.ImaginaryOne * (To - From) / (2 * Math.Tan(Sweep / 2));

    public double Length => Sweep == 0 ? (To - From).Magnitude : Math.Abs(Sweep) * (From - Centre).Magnitude;

    public Edge Reversed => new(To, From, -Sweep);

    public Complex At(double share) =>
        Sweep == 0
            ? From + share * (To - From)
            : Centre + (From - Centre) * Complex.FromPolarCoordinates(1, share * Sweep);

    public Edge Part(double from, double to) => new(At(from), At(to), (to - from) * Sweep);

    public double Distance(Complex place)
    {
        var share =
            Sweep == 0
                ? ((place - From) / (To - From)).Real
                : 0.5 + ((place - Centre) / (At(0.5) - Centre)).Phase / Sweep;
        return (place - At(Math.Clamp(share, 0, 1))).Magnitude;
    }

    /// <summary>The angle under which it is seen from a place.</summary>
    public double Angle(Complex place)
    {
        var chord = ((To - place) / (From - place)).Phase;
        var isInSegment = Sweep != 0 && (place - Centre).Magnitude < (From - Centre).Magnitude && chord * Sweep < 0;
        return chord + (isInSegment ? Math.CopySign(Math.Tau, Sweep) : 0);
    }
}

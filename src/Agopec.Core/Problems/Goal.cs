namespace Agopec.Core.Problems;

/// <summary>
/// The family of questions that a problem is of. The numbers are sent between silos, and the names are stored.
/// </summary>
internal enum Goal
{
    /// <summary>To pack equal circles or points into a given region.</summary>
    Pack = 0,

    /// <summary>To cover a given region.</summary>
    Cover = 1,

    /// <summary>To fit a list of circles into a given region.</summary>
    Fit = 2,

    /// <summary>To find the least container for a list of circles.</summary>
    Enclose = 3,

    /// <summary>To reach demand from the centres.</summary>
    Reach = 4,

    /// <summary>To place points whose spacing depends on the direction.</summary>
    Ellipses = 5,

    /// <summary>To place circles or points on one grid.</summary>
    Rows = 6,
}

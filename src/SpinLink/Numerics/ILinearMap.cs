namespace SpinLink.Numerics;

/// <summary>A square matrix that is known only by its action.</summary>
internal interface ILinearMap
{
    /// <summary>The rough number of floating-point operations in one <see cref="Apply"/>.</summary>
    double Operations { get; }

    /// <summary>Overwrites y with the image of x. The two are different arrays.</summary>
    void Apply(double[] x, double[] y);
}

namespace SpinLink;

/// <summary>One nucleus in a thermal state: each excitation, from 0 to 2I, is <paramref name="Ratio"/> times as likely as the last.</summary>
internal readonly record struct BoltzmannSpin(double Spin, double Ratio)
{
    /// <summary>The mean distance of Iz from its extreme.</summary>
    public double MeanExcitations => Average(excitations => excitations);

    /// <summary>The mean of <c>Ix² + Iy²</c>.</summary>
    public double TransverseSquare
    {
        get
        {
            double spin = Spin;
            return Average(excitations => spin + (excitations * ((2 * spin) - excitations)));
        }
    }

    /// <summary>The state whose mean <c>|Iz|/I</c> is <paramref name="polarization"/>.</summary>
    public static BoltzmannSpin WithPolarization(double spin, double polarization)
    {
        if (spin == 0.5 || polarization is 0 or 1)
        {
            return new(spin, (1 - polarization) / (1 + polarization));
        }

        // The mean rises with the ratio, so bisection finds it to the last bit.
        double ratio = 0.5;
        for (double step = 0.25; step > 1e-19; step /= 2)
        {
            ratio += new BoltzmannSpin(spin, ratio).MeanExcitations < spin * (1 - polarization) ? step : -step;
        }

        return new(spin, ratio);
    }

    private double Average(Func<int, double> value)
    {
        double sum = 0, norm = 0, weight = 1;
        for (int excitations = 0; excitations <= 2 * Spin; excitations++, weight *= Ratio)
        {
            sum += weight * value(excitations);
            norm += weight;
        }

        return sum / norm;
    }
}

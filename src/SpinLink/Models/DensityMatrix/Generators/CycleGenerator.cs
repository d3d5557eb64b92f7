using SpinLink.Numerics;

namespace SpinLink.Models.DensityMatrix;

/// <summary>The exact channel of one cycle less the identity, summed from the steps' changes so that nothing cancels.</summary>
internal sealed class CycleGenerator : ILinearMap
{
    private readonly BlockBasis basis;
    private readonly Workers workers;
    private readonly Stage[] stages;
    private readonly double[]? dephasingChange;
    private readonly MatrixView[][] scratch;
    private readonly Action<int, int> applyToBlock;
    private readonly Action<int, int> collectBlock;

    // Each is a density matrix as its real and its imaginary part.
    private readonly double[][] state, total, term, nextTerm, change, arrival;
    private (ElectronChannel Channel, double[][] Source, double Probability, bool IsFirst, bool IsLast, double Binomial) pass;

    public CycleGenerator(BlockBasis basis, Protocol protocol, Noise noise, Workers workers)
    {
        (this.basis, this.workers) = (basis, workers);
        HyperfineSpectrum[] spectra = [new(basis.Spaces[0]), new(basis.Spaces[1])];
        stages = [.. protocol.Steps.Where(step => step.Dwell.Any(angle => angle != 0)).Select(step => Stage.Of(basis, spectra, step, noise))];
        dephasingChange = noise.Dephasing > 0 ? [.. NuclearDephasing.Rates(noise.Dephasing, basis).Select(rate => Exponential.LessOne(-rate))] : null;
        scratch = basis.NewScratch(workers.Count, ElectronChannel.ScratchCount);
        (state, total, term, nextTerm, change, arrival) = (NewPair(), NewPair(), NewPair(), NewPair(), NewPair(), NewPair());
        (applyToBlock, collectBlock) = (ApplyToBlock, CollectBlock);

        // Each block costs as much in calls as some 300 elements do in arithmetic.
        Operations = (basis.Length + (300.0 * basis.Blocks.Length)) * stages.Sum(stage => stage.Applications * stage.Electrons.Sum(electron => electron.Channel.OperationsPerElement));
        Norm = stages.Sum(stage => stage.Repeat * stage.Electrons.Max(electron => electron.Channel.Strength));

        double[][] NewPair() => [new double[basis.Length], new double[basis.Length]];
    }

    public double Operations { get; }

    /// <summary>The summed size of the steps' changes, which sets the rounding error; the cycle's own can be far smaller.</summary>
    public double Norm { get; }

    public void Apply(double[] x, double[] y)
    {
        HermitianParts.Split(basis, x, state[0], state[1]);
        Array.Clear(total[0]);
        Array.Clear(total[1]);
        foreach (Stage stage in stages)
        {
            for (int left = stage.Repeat; left > 0; left -= stage.Batch)
            {
                ApplyBatch(stage, Math.Min(left, stage.Batch));
            }
        }

        total[0].CopyTo(y);
        VectorOps.AddScaled(1, total[1], y);
        if (dephasingChange is not null)
        {
            VectorOps.AddProduct(dephasingChange, state[0], y);
            VectorOps.AddProduct(dephasingChange, state[1], y);
        }
    }

    /// <summary>Several equal steps at once: <c>(1 + G)^n − 1 = Σ C(n, m) G^m</c>, which ends early when nG is small.</summary>
    private void ApplyBatch(Stage stage, int count)
    {
        for (int power = 1; power <= Math.Min(count, stage.Terms); power++)
        {
            // Each term carries its binomial coefficient, as the ratio to the one before.
            for (int i = 0; i < stage.Electrons.Length; i++)
            {
                (ElectronChannel channel, double probability) = stage.Electrons[i];
                pass = (channel, power == 1 ? state : term, probability, i == 0, i == stage.Electrons.Length - 1, (count - power + 1.0) / power);
                workers.For(basis.Blocks.Length, basis.Length * channel.OperationsPerElement, applyToBlock);
                workers.For(basis.Blocks.Length, 10.0 * basis.Length, collectBlock);
            }

            (term[0], term[1], nextTerm[0], nextTerm[1]) = (nextTerm[0], nextTerm[1], term[0], term[1]);
        }
    }

    private ComplexBlock View(double[][] pair, int block) => new(basis.View(pair[0], block), basis.View(pair[1], block));

    // Where a flip would leave the cut the step is skipped, which keeps the trace. An uncut last block holds one state and cannot change.
    private void ApplyToBlock(int item, int thread)
    {
        int block = basis.LargestFirst[item], target = block + pass.Channel.Sign;
        if (basis.Has(target))
        {
            pass.Channel.Apply(block, View(pass.Source, block), View(change, block), View(arrival, target), scratch[thread]);
        }
    }

    private void CollectBlock(int item, int thread)
    {
        int block = basis.LargestFirst[item];
        ComplexBlock sum = View(nextTerm, block);
        if (pass.IsFirst)
        {
            sum.Clear();
        }

        if (basis.Has(block + pass.Channel.Sign))
        {
            sum.Add(pass.Probability * pass.Binomial, View(change, block));
        }

        if (basis.Has(block - pass.Channel.Sign))
        {
            sum.Add(pass.Probability * pass.Binomial, View(arrival, block));
        }

        if (pass.IsLast)
        {
            View(total, block).Add(1, sum);
            View(state, block).Add(1, sum);
        }
    }

    /// <summary>A step, with both spins that its electron may have, and how its repeats are grouped.</summary>
    private sealed record Stage((ElectronChannel Channel, double Probability)[] Electrons, int Repeat, int Batch, int Terms)
    {
        public double Applications => Math.Ceiling((double)Repeat / Batch) * Terms;

        public static Stage Of(BlockBasis basis, HyperfineSpectrum[] spectra, ProtocolStep step, Noise noise)
        {
            double up = noise.UpProbability(step);
            (ElectronChannel Channel, double)[] electrons =
            [
                .. new[] { (Sign: 1, Probability: up), (Sign: -1, Probability: 1 - up) }
                    .Where(electron => electron.Probability > 0)
                    .Select(electron => (new ElectronChannel(basis, spectra, step, noise, electron.Sign), electron.Probability)),
            ];
            double strength = electrons.Max(electron => electron.Channel.Strength);
            int batch = (int)Math.Clamp(2 / strength, 1, step.Repeat), terms = 1;

            // The first-order Knight terms cancel over a cycle, so the series must be accurate beside the second term.
            for (double next = 1; terms < batch && next > 1e-16; next *= batch * strength / (terms + 1))
            {
                terms++;
            }

            return new(electrons, step.Repeat, batch, terms);
        }
    }
}

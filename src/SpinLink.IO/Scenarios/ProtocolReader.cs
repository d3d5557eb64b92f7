namespace SpinLink.IO;

/// <summary>Reads the <c>protocol</c> table.</summary>
internal static class ProtocolReader
{
    public static Protocol Read(ScenarioDocument document, Dot firstDot)
    {
        if (document["protocol.steps"] is { } steps)
        {
            return Protocol.FromSteps(steps.List(ReadStep));
        }

        int k = document["protocol.k"]?.Integer() ?? 1;
        Setting? strength = document["protocol.strength"];
        double? mu = strength is null ? document["protocol.mu"]?.Number() : Protocol.MuFromStrength(strength.Number(), firstDot);
        try
        {
            return document["protocol.graph"] is not null || document["protocol.squeezing"] is not null
                ? ReadGraph(document, mu ?? throw Missing("strength", "mu"), k)
                : ReadStandard(document, mu, k);
        }
        catch (InvalidScenarioException error) when (document[error.Key] is null && Origin(document, error.Key) is { } origin)
        {
            throw origin.Error($"{origin.Shown} gives a dwell angle that is out of range: {error.Problem}");
        }
    }

    private static Protocol ReadStandard(ScenarioDocument document, double? mu, int k)
    {
        double? ratio = document["protocol.ratio"]?.Number();
        double? nu = document["protocol.nu"]?.Number() ?? ratio * mu;
        double mu1 = document["protocol.mu1"]?.Number() ?? mu ?? throw Missing("strength", "mu");
        double mu2 = document["protocol.mu2"]?.Number() ?? mu ?? throw Missing("strength", "mu");
        double nu1 = document["protocol.nu1"]?.Number() ?? nu ?? ratio * mu1 ?? throw Missing("ratio", "nu");
        double nu2 = document["protocol.nu2"]?.Number() ?? nu ?? ratio * mu2 ?? throw Missing("ratio", "nu");
        return Protocol.Standard(mu1, nu1, mu2, nu2, k);
    }

    private static Protocol ReadGraph(ScenarioDocument document, double mu, int k)
    {
        (int, int)[] edges = document.Require("protocol.graph", "the edges, such as [[1, 2], [2, 3]]")
            .List(edge => edge.List(dot => dot.Integer()) is [var a, var b] ? (a, b) : throw edge.NotAllowed("pairs of dots, such as [[1, 2], [2, 3]]"));
        return Protocol.Graph(edges, document.Require("protocol.squeezing", "a number such as 0.5").Number(), mu, k);
    }

    private static ProtocolStep ReadStep(Setting step)
    {
        Dictionary<string, Setting> fields = step.Fields("electron", "dwell", "repeat");
        Setting Field(string name) => fields.GetValueOrDefault(name) ?? throw step.Error($"a step has no {name}; each needs electron and dwell");
        Electron electron = Field("electron").Choice("up", "down") == "up" ? Electron.Up : Electron.Down;
        return new(electron, Field("dwell").Numbers(), fields.GetValueOrDefault("repeat")?.Integer() ?? 1);
    }

    // The key that the user wrote, for an angle that was derived from it.
    private static Setting? Origin(ScenarioDocument document, string key) =>
        key.StartsWith("protocol.mu", StringComparison.Ordinal) ? document["protocol.mu"] ?? document["protocol.strength"]
        : key.StartsWith("protocol.nu", StringComparison.Ordinal) ? document["protocol.nu"] ?? document["protocol.ratio"]
        : null;

    private static InvalidScenarioException Missing(string key, string other) => new("protocol", $"{key} is missing; give {key} or {other}");
}

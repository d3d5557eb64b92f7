using System.Text.Json;

namespace SpinLink.IO.Jobs;

/// <summary>What a job asks of Slurm. It is stored, so that resubmitting needs only what should change.</summary>
internal sealed record SlurmRequest
{
    /// <summary>The size of the array; null chooses.</summary>
    public int? Slices { get; init; }

    /// <summary>Options of sbatch by name, such as <c>--time</c>, with an empty value for a flag.</summary>
    public Dictionary<string, string> Directives { get; init; } = new() { ["--cpus-per-task"] = "1" };

    public static SlurmRequest Read(JsonElement json) => new()
    {
        Slices = Math.Max(1, json.GetProperty("slices").GetInt32()),
        Directives = json.GetProperty("directives").EnumerateObject().ToDictionary(item => item.Name, item => item.Value.Text()),
    };

    public void Write(Utf8JsonWriter json)
    {
        json.Write("slices", Slices);
        json.WriteObject("directives", () => Directives.ToList().ForEach(item => json.WriteString(item.Key, item.Value)));
    }
}

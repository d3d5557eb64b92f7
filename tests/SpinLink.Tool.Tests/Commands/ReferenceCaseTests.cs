using System.Text.Json;

namespace SpinLink.Tool.Tests.Commands;

/// <summary>Runs each scenario in tests/reference through the tool. The answers come from independent Python code.</summary>
public class ReferenceCaseTests
{
    private static readonly string Folder = Path.Combine(Sandbox.Repository, "tests", "reference");

    public static TheoryData<string> Cases =>
        [.. Directory.GetFiles(Folder, "*.json").Select(Path.GetFileNameWithoutExtension).Order()];

    [Theory]
    [MemberData(nameof(Cases))]
    public void AgreesWithTheReference(string name)
    {
        JsonElement right = JsonDocument.Parse(File.ReadAllText(Path.Combine(Folder, name + ".json"))).RootElement;
        JsonElement got = Sandbox.Run(right.GetProperty("command").GetString(), Path.Combine(Folder, name + ".toml"), "--json")
            .Succeeded().Json.GetProperty("observables");
        foreach (JsonProperty observable in right.GetProperty("observables").EnumerateObject())
        {
            double error = Error(got.GetProperty(observable.Name), observable.Value);
            Assert.True(error <= right.GetProperty("tolerance").GetDouble(), $"{observable.Name} is off by {error:G2}");
        }
    }

    private static double Error(JsonElement got, JsonElement right)
    {
        if (right.ValueKind != JsonValueKind.Array)
        {
            return Math.Abs(got.GetDouble() - right.GetDouble()) / Math.Max(1, Math.Abs(right.GetDouble()));
        }

        Assert.Equal(right.GetArrayLength(), got.GetArrayLength());
        return got.EnumerateArray().Zip(right.EnumerateArray(), Error).Max();
    }
}

using System.CommandLine;
using System.Text;
using SpinLink.Cli;

namespace SpinLink.Tool.Tests.Commands;

/// <summary>Renders the commands' help as the second half of docs/commands.md.</summary>
internal static class CommandReference
{
    public const string Marker =
        "<!-- The rest is the commands' help. Run the tests with SPINLINK_UPDATE_DOCS=1 to refresh it. -->";

    public static string Render(ToolCommand[] commands)
    {
        (string Name, ToolCommand Command)[] all =
        [
            .. commands.SelectMany(command => command.Subcommands.Cast<ToolCommand>()
                .Select(verb => ($"{command.Name} {verb.Name}", verb)).Prepend((command.Name, command))),
        ];

        // An option that three commands share is explained once.
        Option[] shared =
        [
            .. all.SelectMany(item => item.Command.Options).GroupBy(Row).Where(same => same.Count() > 2).Select(
                same => same.First()),
        ];
        var page = new StringBuilder($"{Marker}\n\n## Shared options\n{Table(shared.Select(Row))}");
        foreach ((string name, ToolCommand command) in all)
        {
            ILookup<bool, Option> options = command.Options.ToLookup(option => shared.Select(Row).Contains(Row(option)));
            string shares = string.Join(", ", options[true].Select(option => $"`{option.Name}`"));
            string usage = string.Join(' ', command.Arguments.Select(argument => argument.Name).Prepend(name));
            page.Append($"\n## `{usage}`\n\n{command.Description}\n")
                .Append(Table(options[false].Select(Row)))
                .Append(shares.Length > 0 ? $"\nShared options: {shares}.\n" : "")
                .Append($"\n```sh\n{string.Join('\n', command.Examples)}\n```\n");
        }

        return page.ToString();
    }

    private static string Row(Option option) => $"| `{$"{option.Name} {option.HelpName}".Trim()}` | {option.Description} |\n";

    private static string Table(IEnumerable<string> rows) =>
        string.Concat(rows) is { Length: > 0 } body ? $"\n| option | meaning |\n| --- | --- |\n{body}" : "";
}

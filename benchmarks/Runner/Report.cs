using System.Globalization;
using System.Text;
using BenchmarkDotNet.Reports;
using Plastic.Benchmarks.Everyday;

namespace Plastic.Benchmarks;

/// <summary>Holds the results against the targets, and writes the tables and the chart of docs/performance.md.</summary>
internal sealed class Report
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly StringBuilder _table = new(
        "| Case | Measured | Against | Ratio | Target | Met |\n| --- | --- | --- | --- | --- | --- |\n"
    );
    private readonly StringBuilder _everyday = new();
    private Dictionary<string, (double Time, long Bytes)> _calls = [];

    /// <summary>Takes each case's fastest iteration, because what else runs on a machine only ever adds time.</summary>
    public void AddCalls(Summary[] summaries)
    {
        _calls = summaries
            .SelectMany(summary => summary.Reports)
            .GroupBy(report =>
                report.BenchmarkCase.Parameters["Case"] as string ?? report.BenchmarkCase.Descriptor.WorkloadMethod.Name
            )
            .ToDictionary(
                rounds => rounds.Key,
                rounds =>
                    (
                        rounds.Min(report => report.ResultStatistics!.Min),
                        rounds.Max(report => report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) ?? 0)
                    )
            );
        Call("Advice that counts and proceeds", "Plastic", "By hand", 1.5, 0);
        Call("The same", "Plastic", "Castle", 1 / 8.0, 0);
        Call("Three such layers", "Plastic, three", "By hand, three", 3, 0);
        Call("Typed advice in a try/finally", "Plastic, typed", "Castle, typed", 1 / 3.0, 48);
        Call("Old advice through the bridge", "Old advice", "Castle", 1 / 3.0, 72);
        Call("A string prefix", "Old prefix", "By hand", 1.2, 0);
        Call("A string suffix", "Old suffix", "By hand", 1.2, 0);
        Call("The same, on a NoInlining method", "Old suffix, NoInlining", "By hand, NoInlining", 1.2, 0);
        Call("A replaced field, written and read", "Old field", "By hand, property", 1.2, 0);
        Call("A typed conduit, written and read", "Plastic, conduit", "By hand, property", 1.5, 0);
        Call("Async advice on a complete ValueTask", "PlasticAsync", "CastleAsync", 1 / 2.0, null);
        Call("NewInstance with one injection", "NewInstance", "New", 3, null);
        AddEveryday();
    }

    public void Add(
        string name,
        double value,
        string peer,
        double peerValue,
        string unit,
        double atMost,
        long? bytes = null,
        long? mostBytes = null
    )
    {
        string Ratio(double ratio) =>
            atMost < 1
                ? string.Create(Invariant, $"{1 / ratio:0.#}x faster")
                : string.Create(Invariant, $"{ratio:0.##}x");
        var met = value / peerValue <= atMost && !(bytes > mostBytes);
        _table.AppendLine(
            Invariant,
            $"| {name} | {value:0.#} {unit}{(bytes is null ? "" : $", {bytes} B")} | {peer}: {peerValue:0.#} {unit} | {Ratio(value / peerValue)} | {Ratio(atMost)}{(mostBytes is null ? "" : $", {mostBytes} B")} | {(met ? "yes" : "**no**")} |"
        );
    }

    public void Write(string folder)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "targets.md"), $"{_everyday}{_table}");
        Console.WriteLine($"{_everyday}{_table}");
        if (_calls.Count > 0)
        {
            File.WriteAllText(
                Path.Combine(folder, "advice.svg"),
                Chart([
                    "By hand",
                    "Plastic",
                    "Old prefix",
                    "Harmony",
                    "Old advice",
                    "AspectInjector",
                    "DispatchProxy",
                    "Castle",
                ])
            );
        }
    }

    private void Call(string name, string ours, string peer, double atMost, long? mostBytes) =>
        Add(name, _calls[ours].Time, peer, _calls[peer].Time, "ns", atMost, _calls[ours].Bytes, mostBytes);

    private void AddEveryday()
    {
        var castle = _calls["Castle"];
        _everyday.AppendLine(Invariant, $"One Castle call took {castle.Time:0.0} ns and {castle.Bytes} B.\n");
        _everyday.AppendLine("| Case | Woven | By hand | Extra Castle calls | Extra bytes | Limit | Met |");
        _everyday.AppendLine("| --- | --- | --- | --- | --- | --- | --- |");
        foreach (var row in Rows.All)
        {
            var woven = _calls[row.Name];
            var byHand = _calls[CallBenchmarks.TwinOf(row)];
            var calls = (woven.Time - byHand.Time) / castle.Time;
            var bytes = woven.Bytes - byHand.Bytes;
            var met = calls <= row.ExtraCalls && bytes <= row.ExtraBytes ? "yes" : "**no**";
            _everyday.AppendLine(
                Invariant,
                $"| {row.Name} | {woven.Time:0.0} ns | {byHand.Time:0.0} ns | {calls:0.00} | {bytes} | {row.ExtraCalls}, {row.ExtraBytes} B | {met} |"
            );
        }

        _everyday.AppendLine();
    }

    private string Chart(string[] names)
    {
        var scale = 380 / names.Max(name => _calls[name].Time);
        var svg = new StringBuilder().AppendLine(
            Invariant,
            $"""<svg xmlns="http://www.w3.org/2000/svg" width="680" height="{50 + (names.Length * 28)}" font-family="sans-serif" font-size="13">"""
        );
        svg.AppendLine(
            """<rect width="100%" height="100%" fill="white"/><text x="10" y="22" font-weight="bold">Time per call of Add(int, int), counted by advice</text>"""
        );
        foreach (var (i, name) in names.OrderBy(name => _calls[name].Time).Index())
        {
            var (y, width, ours) = (
                38 + (i * 28),
                _calls[name].Time * scale,
                name.StartsWith("Old", StringComparison.Ordinal) || name == "Plastic"
            );
            svg.AppendLine(
                Invariant,
                $"""<text x="150" y="{y + 15}" text-anchor="end">{name.Replace("Old", "Plastic, old", StringComparison.Ordinal)}</text>"""
            );
            svg.AppendLine(
                Invariant,
                $"""<rect x="158" y="{y}" width="{width:0}" height="20" fill="{(ours ? "#1f6feb" : "#9aa4af")}"/>"""
            );
            svg.AppendLine(
                Invariant,
                $"""<text x="{164 + width:0}" y="{y + 15}">{_calls[name].Time:0.0} ns, {_calls[name].Bytes} B</text>"""
            );
        }

        return svg.AppendLine("</svg>").ToString();
    }
}

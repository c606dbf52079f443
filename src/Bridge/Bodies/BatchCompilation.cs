using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plastic.Bridge.Bodies.Java;
using Plastic.Extensibility;

namespace Plastic.Bridge.Bodies;

/// <summary>
/// Compiles all the bodies of a batch together. Only those that fail are tried again, with their Java spellings mended.
/// </summary>
internal sealed class BatchCompilation
{
    // Each round mends one more link of a chain such as getA().getB().
    private const int MostRounds = 250;

    private static readonly CSharpCompilationOptions Options = new(
        OutputKind.DynamicallyLinkedLibrary,
        optimizationLevel: OptimizationLevel.Release,
        allowUnsafe: true,
        deterministic: true,
        warningLevel: 0,
        assemblyIdentityComparer: DesktopAssemblyIdentityComparer.Default,
        metadataImportOptions: MetadataImportOptions.All,
        specificDiagnosticOptions: [new("CS1701", ReportDiagnostic.Suppress), new("CS1702", ReportDiagnostic.Suppress)]
    );

    private readonly SourceBatch _batch;
    private readonly CSharpCompilation _empty;
    private readonly List<BodyUnit> _bodies;

    private BatchCompilation(SourceBatch batch)
    {
        MetadataReference[] references =
        [
            .. batch.ReferenceImages.Select(image => MetadataReference.CreateFromImage(image.ToArray())),
            .. batch.ReferencePaths.Select(ReferenceFiles.Open),
        ];
        references[0] = references[0].WithAliases([MetadataReferenceProperties.GlobalAlias, HostClass.OwnAssembly]);
        _batch = batch;
        _empty = CSharpCompilation.Create("PlasticBodies", references: references, options: Options);
        var target = (IAssemblySymbol)_empty.GetAssemblyOrModuleSymbol(references[0])!;
        _bodies = [.. batch.Units.Select(unit => Prepare(unit, target)).OfType<BodyUnit>()];
    }

    public static void Run(SourceBatch batch) => new BatchCompilation(batch).Run();

    private static ILookup<SyntaxTree?, Diagnostic> Errors(IEnumerable<Diagnostic> diagnostics) =>
        diagnostics
            .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .ToLookup(diagnostic => diagnostic.Location.SourceTree);

    private BodyUnit? Prepare(SourceUnit unit, IAssemblySymbol target)
    {
        if (target.GetTypeByMetadataName(unit.ClassMetadataName) is not { } type)
        {
            unit.ReportError("C# cannot name the class. Rename it, or change it with advice.");
            return null;
        }

        var body = new BodyUnit(unit, new HostClass(unit, type), name => !_empty.GetTypesByMetadataName(name).IsEmpty);
        return body.Prepare() ? body : null;
    }

    private void Run()
    {
        // Most batches compile as they are, and emitting at once saves binding them twice.
        var compilation = Including(_bodies);
        var errors = _bodies.Exists(body => body.NeedsReview)
            ? Errors(compilation.GetDiagnostics())
            : Emit(compilation);
        if (errors is null)
        {
            return;
        }

        Repair(errors);
        if (_bodies.Exists(body => body.HasFailed))
        {
            return;
        }

        compilation = Including(_bodies);
        if (Emit(compilation) is { } remaining)
        {
            foreach (var body in _bodies)
            {
                body.Report(compilation, remaining[body.Tree]);
            }
        }
    }

    private CSharpCompilation Including(List<BodyUnit> bodies) =>
        _empty
            .AddSyntaxTrees(bodies.Select(body => body.Tree))
            .AddSyntaxTrees(HelperSources.For(bodies.Select(body => body.Text)));

    /// <summary>Completes the batch and returns null, or returns the errors of each body.</summary>
    private ILookup<SyntaxTree?, Diagnostic>? Emit(CSharpCompilation compilation)
    {
        using var image = new MemoryStream();
        var result = compilation.Emit(image);
        if (result.Success)
        {
            foreach (var body in _bodies)
            {
                body.CheckBaseAccess(compilation);
            }

            _batch.Complete(image.ToArray());
            return null;
        }

        var errors = Errors(result.Diagnostics);
        if (errors.Count == 1 && errors[null].FirstOrDefault() is { } general)
        {
            var message = general.GetMessage(CultureInfo.InvariantCulture);
            _batch.Units[0].ReportError($"The bodies cannot be compiled: {message} ({general.Id}).");
        }

        // Emit stops at errors in declarations, which would hide those in the bodies.
        return Errors(compilation.GetDiagnostics().Concat(result.Diagnostics).Distinct());
    }

    /// <summary>Repairs each body in rounds, until it compiles or has reported its errors.</summary>
    private void Repair(ILookup<SyntaxTree?, Diagnostic> firstErrors)
    {
        var unfinished = _bodies.FindAll(body => firstErrors.Contains(body.Tree) || body.NeedsReview);
        for (var round = 1; unfinished.Count > 0; round++)
        {
            var compilation = Including(unfinished);
            var errors = round == 1 ? firstErrors : Errors(compilation.GetDiagnostics());
            var changed = new List<BodyUnit>();
            foreach (var body in unfinished)
            {
                List<Diagnostic> own = [.. errors[body.Tree]];
                if (round < MostRounds && body.Repair(compilation, own))
                {
                    changed.Add(body);
                }
                else
                {
                    body.Report(compilation, own);
                }
            }

            unfinished = changed;
        }
    }
}

using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plastic.Extensibility;

namespace Plastic.Bridge.Bodies;

/// <summary>Compiles all the bodies of an assembly together. Only those that fail are tried again, with their Java spellings mended.</summary>
internal static class BatchCompilation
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

    public static void Run(SourceBatch batch)
    {
        MetadataReference[] references =
        [
            .. batch.ReferenceImages.Select(image => MetadataReference.CreateFromImage(image.ToArray())),
            .. batch.ReferencePaths.Select(ReferenceFiles.Open),
        ];
        references[0] = references[0].WithAliases([MetadataReferenceProperties.GlobalAlias, HostClass.OwnAssembly]);
        var empty = CSharpCompilation.Create("PlasticBodies", references: references, options: Options);
        var target = (IAssemblySymbol)empty.GetAssemblyOrModuleSymbol(references[0])!;
        var bodies = batch.Units.Select(unit => Prepare(unit, target)).OfType<BodyUnit>().ToList();

        // Emitting reports a misuse of base, so it must not succeed twice.
        var (image, errors) = bodies.Exists(body => body.NamesAliases)
            ? (null, Errors(empty.AddSyntaxTrees(bodies.Select(body => body.Tree)).GetDiagnostics()))
            : Emit(empty, bodies, batch);
        if (image is null)
        {
            Repair(empty, bodies, errors);
            if (!bodies.Exists(body => body.HasFailed))
            {
                (image, errors) = Emit(empty, bodies, batch);
                bodies.ForEach(body => body.Report(errors[body.Tree]));
            }
        }

        if (image is not null)
        {
            batch.Complete(image);
        }
    }

    private static BodyUnit? Prepare(SourceUnit unit, IAssemblySymbol target)
    {
        if (target.GetTypeByMetadataName(unit.ClassMetadataName) is not { } type)
        {
            unit.ReportError("C# cannot name the class. Rename it, or change it with advice.");
            return null;
        }

        var body = new BodyUnit(unit, new HostClass(unit, type));
        return body.Prepare() ? body : null;
    }

    private static ILookup<SyntaxTree?, Diagnostic> Errors(IEnumerable<Diagnostic> diagnostics) =>
        diagnostics
            .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .ToLookup(diagnostic => diagnostic.Location.SourceTree);

    private static (byte[]? Image, ILookup<SyntaxTree?, Diagnostic> Errors) Emit(
        CSharpCompilation empty,
        List<BodyUnit> bodies,
        SourceBatch batch
    )
    {
        var compilation = empty.AddSyntaxTrees(bodies.Select(body => body.Tree));
        using var image = new MemoryStream();
        var result = compilation.Emit(image);
        var errors = Errors(result.Diagnostics);
        if (result.Success)
        {
            bodies.ForEach(body => body.CheckBaseAccess(compilation));
        }
        else if (errors.Count == 1 && errors[null].FirstOrDefault() is { } general)
        {
            batch
                .Units[0]
                .ReportError(
                    $"The bodies cannot be compiled: {general.GetMessage(CultureInfo.InvariantCulture)} ({general.Id})."
                );
        }

        // Emit stops at errors in declarations, which would hide those in the bodies.
        return result.Success
            ? (image.ToArray(), errors)
            : (null, Errors(compilation.GetDiagnostics().Concat(result.Diagnostics).Distinct()));
    }

    private static void Repair(CSharpCompilation empty, List<BodyUnit> bodies, ILookup<SyntaxTree?, Diagnostic> errors)
    {
        var failing = bodies.FindAll(body => errors.Contains(body.Tree) || body.NamesAliases);
        for (var round = 1; failing.Count > 0; round++)
        {
            var compilation = empty.AddSyntaxTrees(failing.Select(body => body.Tree));
            var known = round == 1 ? errors : Errors(compilation.GetDiagnostics());
            failing = failing.FindAll(body =>
            {
                List<Diagnostic> own = [.. known[body.Tree]];
                var model = compilation.GetSemanticModel(body.Tree);
                var again = (own.Count > 0 || body.NamesAliases) && round < MostRounds && body.Repair(model, own);
                body.Report(again ? [] : own, model);
                return again;
            });
        }
    }
}

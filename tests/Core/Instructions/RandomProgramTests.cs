using CsCheck;

namespace Plastic.Tests.Instructions;

/// <summary>Builds random programs, runs them, and compares with evaluating them directly.</summary>
public class RandomProgramTests
{
    private const string Source = "public class Subject;";

    [Fact]
    public void A_random_program_computes_what_direct_evaluation_does()
    {
        var random = new PCG(1, 2026);
        var programs = Enumerable
            .Range(0, 400)
            .Select(_ => Expression.Any(4).Generate(random, null, out var _))
            .ToList();
        object subject = Woven.Subject(Source, plasticClass =>
            programs
                .Index()
                .ToList()
                .ForEach(program =>
                    Introduce(plasticClass, program.Index)
                        .ChangeImplementation(builder =>
                            builder.StartVariable("int", (_, variable) =>
                                program.Item.Build(builder, variable).LoadVariable(variable).Add().ReturnResult()
                            )
                        )
                )
        );

        foreach (var (index, program) in programs.Index())
        {
            var run = subject.GetType().GetMethod($"M{index}").CreateDelegate<Func<int, int>>(subject);
            Assert.All([-1, 0, 1, 2, 7], argument =>
                Assert.Equal(
                    Outcome(() => new State(argument) is var state ? program.Run(state) + state.Variable : 0),
                    Outcome(() => run(argument))
                )
            );
        }
    }

    [Fact]
    public void Any_sequence_of_operations_is_either_refused_or_valid()
    {
        Action<IInstructionBuilder>[] operations =
        [
            b => b.LoadArgument(0),
            b => b.LoadConstant(2),
            b => b.LoadConstant(2L),
            b => b.LoadConstant("s"),
            b => b.LoadNull(),
            b => b.LoadThis(),
            b => b.Add(),
            b => b.Pop(),
            b => b.Swap(),
            b => b.Dupe(),
            b => b.Dupe(1),
            b => b.BoxPrimitive("int"),
            b => b.CastOrUnbox("int"),
            b => b.NewInstance("object"),
            b => b.InvokeConstructor("object"),
            b => b.Invoke("object", "GetHashCode"),
            b => b.When(Condition.Equal, yes => yes.LoadConstant(1), no => no.LoadConstant(2)),
            b => b.When(Condition.Null, yes => yes.Pop()),
            b => b.DoWhile(Condition.Zero, test => test.Dupe(), body => body.Swap()),
            b => b.StartTryCatch(t => t.AddTry(x => x.LoadConstant(1)).AddCatch("Exception", x => x.ThrowException())),
            b => b.ArrayLength(),
            b => b.ReturnResult(),
        ];
        var random = new PCG(1, 2027);
        var (accepted, refused) = (0, 0);

        // The shared set-up JIT-compiles what was accepted.
        Woven.Subject(Source, plasticClass =>
        {
            for (var method = Introduce(plasticClass, 0); accepted + refused < 20_000; )
            {
                var steps = Gen.Int[0, operations.Length - 1]
                    .Select(i => operations[i])
                    .Array[1, 6]
                    .Generate(random, null, out _);
                var error = Record.Exception(() =>
                    method.ChangeImplementation(
                        steps.Aggregate((all, step) => all + step) + (builder => builder.ReturnResult())
                    )
                );
                Assert.True(
                    error is null
                        || (
                            error is InvalidOperationException
                            && error.Message.Contains("The stack is", StringComparison.Ordinal)
                        ),
                    error?.ToString()
                );
                (method, refused) = error is null
                    ? (Introduce(plasticClass, ++accepted), refused)
                    : (method, refused + 1);
            }
        });

        Assert.True(accepted > 300 && refused > 10_000, $"{accepted} accepted, {refused} refused");
    }

    [Fact]
    public void A_random_program_with_one_value_too_few_or_of_the_wrong_type_is_refused() =>
        Woven.Subject(Source, plasticClass =>
        {
            var random = new PCG(1, 2028);
            for (var i = 0; i < 200; i++)
            {
                var program = Expression.Any(3).Generate(random, null, out _);
                Assert.Throws<InvalidOperationException>(() =>
                    Introduce(plasticClass, 0)
                        .ChangeImplementation(builder =>
                            builder.StartVariable("int", (_, variable) =>
                                program
                                    .Build(i % 2 == 0 ? builder : builder.LoadConstant(1.0), variable)
                                    .Add()
                                    .ReturnResult()
                            )
                        )
                );
            }
        });

    private static IPlasticMethod Introduce(IPlasticClass plasticClass, int index) =>
        plasticClass.IntroduceMethod(new MethodDescription("int", $"M{index}", "int"));

    private static string Outcome(Func<int> run)
    {
        try
        {
            return $"{run()}";
        }
        catch (ArithmeticException e)
        {
            return e.GetType().Name;
        }
    }

    private sealed class State(int argument)
    {
        public int Argument => argument;

        public int Variable { get; set; }
    }

    /// <summary>An int expression in both its forms.</summary>
    private sealed record Expression(
        Func<State, int> Run,
        Func<IInstructionBuilder, LocalVariable, IInstructionBuilder> Build
    )
    {
        public static Gen<Expression> Any(int depth)
        {
            var leaf = Gen.OneOf(
                Gen.Int[-3, 3].Select(n => new Expression(_ => n, (b, _) => b.LoadConstant(n))),
                Gen.Const(new Expression(s => s.Argument, (b, _) => b.LoadArgument(0))),
                Gen.Const(new Expression(s => ++s.Variable, (b, v) => b.Increment(v).LoadVariable(v)))
            );
            var inner = depth == 0 ? null : Any(depth - 1);
            return inner is null
                ? leaf
                : Gen.Frequency((1, leaf), (5, Gen.Select(Gen.Int[0, 9], inner, inner, inner, Combine)));
        }

        private static Expression Combine(int kind, Expression x, Expression y, Expression z) =>
            kind switch
            {
                0 => new(s => x.Run(s) + y.Run(s), (b, v) => y.Build(x.Build(b, v), v).Add()),
                1 => new(s => -x.Run(s) + y.Run(s), (b, v) => y.Build(x.Build(b, v), v).Swap().Subtract()),
                2 => new(s => x.Run(s) * y.Run(s), (b, v) => y.Build(x.Build(b, v), v).Multiply()),
                3 => new(s => x.Run(s) / y.Run(s), (b, v) => y.Build(x.Build(b, v), v).Divide()),
                4 => new(s => s.Variable = x.Run(s), (b, v) => x.Build(b, v).Dupe().StoreVariable(v)),
                5 => new(
                    s => x.Run(s) > 0 ? y.Run(s) : z.Run(s),
                    (b, v) =>
                        x.Build(b, v).LoadConstant(0).When(Condition.Greater, _ => y.Build(b, v), _ => z.Build(b, v))
                ),
                6 => new(
                    s => x.Run(s) + y.Run(s) + y.Run(s),
                    (b, v) =>
                        x.Build(b, v)
                            .StartVariable("int", (_, i) =>
                                b.DoWhile(
                                    Condition.LessThan,
                                    _ => b.LoadVariable(i).LoadConstant(2),
                                    _ => y.Build(b, v).Add().Increment(i)
                                )
                            )
                ),
                7 => new(
                    s =>
                        x.Run(s) switch
                        {
                            -1 => y.Run(s),
                            1 => 5,
                            _ => z.Run(s),
                        },
                    (b, v) =>
                        x.Build(b, v)
                            .StartSwitch(-1, 1, cases =>
                                cases
                                    .AddCase(1, true, _ => b.LoadConstant(5))
                                    .AddCase(-1, true, _ => y.Build(b, v))
                                    .AddDefault(_ => z.Build(b, v))
                            )
                ),
                8 => new(
                    s => Try(() => x.Run(s), () => y.Run(s), null),
                    (b, v) =>
                        b.StartTryCatch(block =>
                            block
                                .AddTry(_ => x.Build(b, v))
                                .AddCatch(typeof(DivideByZeroException), _ => y.Build(b.Pop(), v))
                        )
                ),
                _ => new(
                    s => Try(() => x.Run(s), null, () => s.Variable = y.Run(s)),
                    (b, v) =>
                        b.StartTryCatch(block =>
                            block.AddTry(_ => x.Build(b, v)).AddFinally(_ => y.Build(b, v).StoreVariable(v))
                        )
                ),
            };

        private static int Try(Func<int> body, Func<int> handler, Action always)
        {
            try
            {
                return body();
            }
            catch (DivideByZeroException) when (handler is not null)
            {
                return handler();
            }
            finally
            {
                always?.Invoke();
            }
        }
    }
}

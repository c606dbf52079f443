using Plastic;
using Subjects;

namespace Recipes;

[AttributeUsage(AttributeTargets.Method)]
public sealed class TransactionalAttribute : Attribute;

public sealed class TransactionalTransformer : IPlasticClassTransformer
{
    public void Transform(IPlasticClass plasticClass)
    {
        foreach (var method in plasticClass.GetMethodsWithAttribute<TransactionalAttribute>())
        {
            method.AddAsyncAdvice(InTransaction);
        }
    }

    private static async ValueTask InTransaction(IAsyncMethodInvocation call)
    {
        var database = call.InstanceContext.Get<ShopContext>().Database;
        if (database.CurrentTransaction is not null)
        {
            await call.ProceedAsync().ConfigureAwait(false);
            return;
        }

        // A transaction that is disposed before it commits rolls back.
        await using var transaction = await database.BeginTransactionAsync().ConfigureAwait(false);
        await call.ProceedAsync().ConfigureAwait(false);
        call.Rethrow();
        await transaction.CommitAsync().ConfigureAwait(false);
    }
}

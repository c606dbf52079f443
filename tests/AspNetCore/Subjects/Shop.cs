using Microsoft.EntityFrameworkCore;
using Plastic.Abstractions;
using Recipes;

namespace Subjects;

/// <summary>Uses each recipe's attribute.</summary>
public class Shop
{
    public int Calls { get; private set; }

    [Log]
    public int Total => 7;

    [RequireRole("admin")]
    public int Discount { get; set; }

    [PerRequest]
    public int Visits { get; set; }

    [Log]
    public int Divide(int dividend, int divisor) => dividend / divisor;

    [Log]
    [Throws(typeof(FormatException))]
    public int Parse(string text) => int.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    [Log]
    [Trace]
    public async Task Checkout(Task payment)
    {
        await payment;
        Pack();
    }

    [Trace]
    public void Pack() { }

    [Retry(2)]
    public async Task<int> Fetch(int failures, CancellationToken cancellation = default)
    {
        await Task.Delay(1, cancellation);
        if (++Calls <= failures)
        {
            throw new TimeoutException();
        }

        return Calls;
    }

    [Cached]
    public async Task<string> Find(string name, int size, CancellationToken cancellation = default)
    {
        await Task.Delay(1, cancellation);
        return $"{name} {size}, call {++Calls}";
    }

    [RequireRole("admin")]
    public Task Close() => Task.CompletedTask;
}

public class Orders(ShopContext context)
{
    [Transactional]
    public async Task AddAll(params string[] products)
    {
        foreach (var product in products)
        {
            await Add(product);
        }
    }

    [Transactional]
    public async Task Add(string product)
    {
        ArgumentException.ThrowIfNullOrEmpty(product);
        context.Lines.Add(new OrderLine { Product = product });
        await context.SaveChangesAsync();
    }
}

[Notify]
public class Customer
{
    public string Name { get; set; } = "";

    public int Age { get; set; }
}

public class Member : Customer
{
    public int Points { get; set; }
}

[NotTransformed]
public sealed class OrderLine
{
    public int Id { get; set; }

    public required string Product { get; set; }
}

[NotTransformed]
public sealed class ShopContext(DbContextOptions<ShopContext> options) : DbContext(options)
{
    public DbSet<OrderLine> Lines => Set<OrderLine>();
}

//! Generates types at compile time, reads an invoice, and orders the same goods again.

use edifact_runtime::service::v4::Uns;
use edifact_runtime::{Header, Reader, WriteOptions, Writer};
use rust_decimal::Decimal;

mod guide {
    edifact_runtime::directory!("example-guide", messages = [INVOIC, ORDERS]);
}

use guide::codes::{DateRole, DocumentKind, QuantityRole};
use guide::{Bgm, Dtm, Invoic, Orders, Qty, Quantity, invoic, orders};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result {
    let sample = include_bytes!("../samples/invoice.edi");
    for invoice in Reader::new(&sample[..]).messages::<Invoic>() {
        let invoice = invoice?;
        print_lines(&invoice)?;

        let header = Header::new("4012345000009", "5412345000013", "R1").qualifiers("14", "14");
        let options = WriteOptions::new().lines(true);
        let mut writer = Writer::with_options(std::io::stdout(), &header, &options)?;
        writer.write_message(&reorder(&invoice)?)?;
        writer.finish()?;
    }
    Ok(())
}

fn print_lines(invoice: &Invoic) -> Result {
    println!("Invoice {}", invoice.bgm.document_number);
    let mut total = Decimal::ZERO;
    for line in &invoice.sg2_lin {
        let name = line.imd.iter().find_map(|imd| imd.description.text.as_deref()).unwrap_or("");
        let amount = Decimal::try_from(&line.moa.amount.value)?;
        println!("{:>4} x {name:<20}{amount:>8}", line.qty.quantity.value);
        total += amount;
    }
    println!("{:<27}{total:>8}\n", "Total");
    Ok(())
}

fn reorder(invoice: &Invoic) -> Result<Orders> {
    let party = |party: &invoic::Sg1Nad| orders::Sg1Nad::new(party.nad.clone());
    let line = |line: &invoic::Sg2Lin| {
        let quantity = Quantity::new(QuantityRole::ORDERED, line.qty.quantity.value.clone());
        orders::Sg2Lin::new(line.lin.clone(), Qty::new(quantity))
    };
    // A constructor takes the mandatory parts, and a checked invoice has a party and a line.
    let mut order = Orders::new(
        Bgm::new(DocumentKind::ORDER, "PO-7732"),
        Dtm::at(DateRole::ISSUED, jiff::civil::date(2026, 3, 9))?,
        party(&invoice.sg1_nad[0]),
        line(&invoice.sg2_lin[0]),
        Uns::new("S"),
    );
    order.sg1_nad.extend(invoice.sg1_nad[1..].iter().map(party));
    order.sg2_lin.extend(invoice.sg2_lin[1..].iter().map(line));
    Ok(order)
}

//! Reads an invoice into a plain struct, and orders the same goods again.

use edifact_runtime::{Edifact, Error, Header, Reader, WriteOptions, Writer};
use jiff::civil::{Date, date};
use rust_decimal::Decimal;

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = "example-guide")]
struct Invoice {
    #[edifact(path = "BGM/1004")]
    number: String,
    #[edifact(path = "NAD[BY]/3039")]
    buyer: String,
    #[edifact(path = "NAD[SU]/3039")]
    supplier: String,
    #[edifact(path = "LIN")]
    lines: Vec<InvoiceLine>,
    #[edifact(path = "MOA[86]/5004")]
    total: Decimal,
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = "example-guide", path = "LIN")]
struct InvoiceLine {
    #[edifact(path = "7140")]
    gtin: String,
    #[edifact(path = "IMD/7008", join = " ")]
    name: String,
    #[edifact(path = "QTY[47]/6060")]
    quantity: Decimal,
    #[edifact(path = "MOA[203]/5004")]
    amount: Decimal,
}

#[derive(Edifact)]
#[edifact(message = "ORDERS", directory = "example-guide")]
#[edifact(set = "BGM/1001 = 220", set = "NAD/3055 = 9", set = "UNS/0081 = S")]
struct Order {
    #[edifact(path = "BGM/1004")]
    number: String,
    #[edifact(path = "DTM[137]")]
    issued: Date,
    #[edifact(path = "NAD[BY]/3039")]
    buyer: String,
    #[edifact(path = "NAD[SU]/3039")]
    supplier: String,
    #[edifact(path = "LIN")]
    lines: Vec<OrderLine>,
}

#[derive(Edifact)]
#[edifact(message = "ORDERS", directory = "example-guide", path = "LIN")]
struct OrderLine {
    #[edifact(path = "1082")]
    position: u32,
    #[edifact(path = "C212[7143=EN]/7140")]
    gtin: String,
    #[edifact(path = "QTY[21]/6060")]
    quantity: Decimal,
}

fn main() -> Result<(), Error> {
    let sample = include_bytes!("../samples/invoice.edi");
    for invoice in Reader::new(&sample[..]).messages::<Invoice>() {
        let invoice = invoice?;
        println!("Invoice {}", invoice.number);
        for line in &invoice.lines {
            println!("{:>4} x {:<20}{:>8}", line.quantity, line.name, line.amount);
        }
        println!("{:<27}{:>8}\n", "Total", invoice.total);

        let header = Header::new(&invoice.buyer, &invoice.supplier, "R1").qualifiers("14", "14");
        let options = WriteOptions::new().lines(true);
        let mut writer = Writer::with_options(std::io::stdout(), &header, &options)?;
        writer.write_message(&reorder(invoice))?;
        writer.finish()?;
    }
    Ok(())
}

fn reorder(Invoice { buyer, supplier, lines, .. }: Invoice) -> Order {
    let line = |(position, line): (u32, InvoiceLine)| OrderLine {
        position,
        gtin: line.gtin,
        quantity: line.quantity,
    };
    let lines = (1..).zip(lines).map(line).collect();
    Order { number: "PO-7732".into(), issued: date(2026, 3, 9), buyer, supplier, lines }
}

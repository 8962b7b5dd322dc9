//! Reads an interchange from a tokio socket, by pushing its bytes into a parser.

use edifact_runtime::{Parser, ReadOptions, Scope, Step};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    println!("{:#?}", exchange(include_bytes!("../samples/invoice.edi"))?);
    Ok(())
}

/// Sends `interchange` to a listener on loopback, and returns what that made of it.
#[tokio::main(flavor = "current_thread")]
pub(crate) async fn exchange(interchange: &'static [u8]) -> Result<Vec<String>> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let mut partner = TcpStream::connect(listener.local_addr()?).await?;
    let sending = tokio::spawn(async move { partner.write_all(interchange).await });
    let news = receive(listener.accept().await?.0).await?;
    sending.await??;
    Ok(news)
}

async fn receive(mut socket: TcpStream) -> Result<Vec<String>> {
    let (mut parser, mut news, mut buffer) =
        (Parser::new(&ReadOptions::new()), Vec::new(), [0; 64]);
    loop {
        let count = socket.read(&mut buffer).await?;
        if count == 0 {
            parser.finish()
        } else {
            parser.feed(&buffer[..count])
        }
        while let Some(step) = parser.next_step()? {
            match step {
                Step::Segment(trailer, place) if place.closes() == Some(Scope::Message) => {
                    let reference = trailer.get(1, 0).unwrap_or_default();
                    news.push(format!("message {reference} has {} segments", place.number()));
                }
                Step::Finding(finding) if finding.is_error() => news.push(finding.to_string()),
                _ => {}
            }
        }
        if count == 0 {
            return Ok(news);
        }
    }
}

//! A web server on loopback with fixed answers, which also acts as a proxy to itself.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Cursor, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

pub(crate) struct Server {
    pub(crate) address: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// Sends the answer for a path as it is, and closes. For an empty one, it keeps silent.
    pub(crate) fn start<const N: usize>(answers: [(&str, Vec<u8>); N]) -> Self {
        let answers: HashMap<_, _> = answers.map(|(path, answer)| (path.to_owned(), answer)).into();
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        let requests = Arc::new(Mutex::new(Vec::new()));
        let log = requests.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                // A client may hang up at any time.
                _ = serve(&stream.unwrap(), &answers, &log);
            }
        });
        Self { address, requests }
    }

    /// The targets of the requests so far.
    pub(crate) fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

fn serve(
    mut stream: &TcpStream,
    answers: &HashMap<String, Vec<u8>>,
    log: &Mutex<Vec<String>>,
) -> std::io::Result<()> {
    let mut lines = BufReader::new(stream).lines().map_while(Result::ok);
    while let Some(request) = lines.next() {
        lines.find(String::is_empty);
        let target = request.split(' ').nth(1).unwrap();
        log.lock().unwrap().push(target.to_owned());
        match answers.get(target) {
            _ if request.starts_with("CONNECT") => stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?,
            Some(answer) if answer.is_empty() => {}
            Some(answer) => return stream.write_all(answer),
            None => return stream.write_all(&status(404)),
        }
    }
    Ok(())
}

pub(crate) fn ok(body: &[u8]) -> Vec<u8> {
    let head =
        format!("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: {}\r\n\r\n", body.len());
    [head.as_bytes(), body].concat()
}

pub(crate) fn status(code: u16) -> Vec<u8> {
    format!("HTTP/1.1 {code} No\r\nConnection: close\r\nContent-Length: 0\r\n\r\n").into()
}

/// A small release with this number, such as `99C`, whose one element has this name.
pub(crate) fn release_zip(number: &str, element: &str) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("EDSD", format!("ZPK  PACKAGE\n\n010 9001 {element} M 1 an..3\n")),
        ("EDED", format!("9001  {element}\n\nRepr: an..3\n")),
    ] {
        let options = zip::write::SimpleFileOptions::default();
        zip.start_file(format!("{name}.{number}"), options).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

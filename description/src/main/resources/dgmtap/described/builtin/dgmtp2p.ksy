meta:
  id: dgmtp2p
  title: DGMTP2P
  endian: be
  encoding: UTF-8
  -dgmtap:
    recognise: magic == "DGMTP2P" or payload_size == 6 and code == 0
    type: >-
      payload_size == 0 ? types::keep_alive : not is_legacy ? type :
      type_1_1 == types_1_1::hello_from_peer ? types::hello_from_peer :
      type_1_1 == types_1_1::chat_send ? types::chat_send :
      type_1_1 == types_1_1::round ? types::round : types::message_from
    summary: "{body}"
    next-phase: "payload_size == 0 or code != 0 ? phase : is_legacy ? revisions::v1_1 : revisions::v1_2"
    hide: [fifth_byte, header_size, payload_size, code, is_legacy]
doc: One message between two peers of DGMT, in revision 1.1 or 1.2.
params:
  - id: phase
    type: u1
    enum: revisions
    doc: The revision that the first message of the handshake showed.
seq:
  - id: magic
    type: str
    size: header_size - 2
    valid: {any-of: ['"DGMTP2P"', '"DGMT"']}
    doc: One pre-release uses the magic DGMT between peers too.
  - {id: size, type: u2, valid: {min: header_size}, doc: "The size of the whole frame, header included."}
  - {id: type, type: u1, enum: types, if: payload_size > 0 and not is_legacy, doc: A keep-alive has no type.}
  - {id: type_1_1, type: u1, enum: types_1_1, if: payload_size > 0 and is_legacy}
  - id: body
    size: payload_size - 1
    if: payload_size > 0
    type:
      switch-on: "is_legacy ? 0x100 + code : code"
      cases:
        0x00: connection_request
        0x01: handshake_answer
        0x02: handshake_answer
        0x10: chat_send
        0x11: round
        0x12: message_from
        0x100: hello_from_peer
        0x101: chat_send
        0x102: round
        0x104: message_from
instances:
  fifth_byte: {pos: 4, type: u1}
  header_size: {value: "fifth_byte == 0x50 ? 9 : 6"}
  payload_size: {value: size - header_size}
  code: {pos: header_size, type: u1, if: payload_size > 0}
  is_legacy:
    doc: >-
      Peers announce no revision, and both revisions use the types 0 to 2. The size of type 0 tells them apart.
      If that message was not captured, a large frame has the RSA signature of 1.1.
    value: >-
      payload_size > 0 and (code == 0 ? payload_size == 6 :
      code > 2 ? code == 4 and phase != revisions::v1_2 :
      phase == revisions::unknown ? size >= 128 : phase == revisions::v1_1)
types:
  connection_request:
    -dgmtap:
      summary: lobby {lobby_id}, peer {initiating_peer_id} dials peer {listening_peer_id}
    seq:
      - {id: lobby_id, type: u4}
      - {id: initiating_peer_id, type: u1}
      - {id: listening_peer_id, type: u1}
      - {id: initiating_challenge, type: u8, doc: A random number that the listener must sign.}
  handshake_answer:
    -dgmtap:
      summary: lobby {lobby_id}, peer {initiating_peer_id} dials peer {listening_peer_id}
    seq:
      - {id: lobby_id, type: u4}
      - {id: initiating_peer_id, type: u1}
      - {id: listening_peer_id, type: u1}
      - {id: initiating_challenge, type: u8}
      - {id: listening_challenge, type: u8, doc: A random number that the initiator must sign.}
      - {id: signature_size, type: u2}
      - {id: signature, size: signature_size, doc: "DSA with SHA-1, as r and then s, over the fields before its size."}
  hello_from_peer:
    -dgmtap:
      summary: lobby {lobby_id}, peer {peer_id}
    seq:
      - {id: peer_id, type: u1}
      - {id: lobby_id, type: u4}
  chat_send:
    -dgmtap:
      summary: "{text}"
    seq:
      - {id: signature_size_1_1, type: u2, if: _root.is_legacy}
      - {id: signature_1_1, size: signature_size_1_1, if: _root.is_legacy, doc: RSA-PSS with SHA-1.}
      - {id: session_id, type: u8, if: not _root.is_legacy}
      - {id: text_size, type: u2}
      - {id: text, type: str, size: text_size}
      - {id: signature_size, type: u2, if: not _root.is_legacy}
      - {id: signature, size: signature_size, if: not _root.is_legacy}
      - {id: trailing, size-eos: true, if: not _io.eof, doc: The Java client may add a second signature.}
  round:
    -dgmtap:
      summary: round {round_number} {moves}
    seq:
      - {id: signature_size_1_1, type: u2, if: _root.is_legacy}
      - {id: signature_1_1, size: signature_size_1_1, if: _root.is_legacy}
      - {id: session_id, type: u8}
      - {id: round_number, type: u4}
      - {id: moves_size, type: u1}
      - {id: moves, type: move, repeat: expr, repeat-expr: moves_size}
      - {id: round_hashes_size, type: u1}
      - {id: round_hashes, type: round_hash, repeat: expr, repeat-expr: round_hashes_size}
      - {id: signature_size, type: u2, if: not _root.is_legacy}
      - {id: signature, size: signature_size, if: not _root.is_legacy}
      - {id: trailing, size-eos: true, if: not _io.eof}
  move:
    -dgmtap:
      summary: piece {piece_number} turned {orientation} to x={x_offset} y={y_offset}
    seq:
      - {id: time_stamp, type: u4, if: _root.is_legacy, doc: In milliseconds.}
      - {id: piece_number, type: u4}
      - {id: orientation, type: u1, doc: The number of clockwise turns.}
      - {id: x_offset, type: u1}
      - {id: y_offset, type: u1}
  round_hash:
    seq:
      - {id: peer_id, type: u1}
      - {id: hash, size: 20, doc: "The SHA-1 of the latest Round Data from that peer, or zeros if there is none yet."}
  message_from:
    -dgmtap:
      summary: peer {from_peer_id}'s {message}
    seq:
      - {id: from_peer_id, type: u1}
      - {id: message_size, type: u2}
      - {id: message, type: relayed_frame, size: message_size, doc: The other peer's whole frame.}
  relayed_frame:
    -dgmtap:
      summary: "{type}{type_1_1} {body}"
    seq:
      - {id: magic, type: str, size: 7, valid: '"DGMTP2P"'}
      - {id: size, type: u2, valid: _io.size}
      - {id: type, type: u1, enum: types, if: size > 9 and not _root.is_legacy}
      - {id: type_1_1, type: u1, enum: types_1_1, if: size > 9 and _root.is_legacy}
      - id: body
        size-eos: true
        if: size > 9
        type:
          switch-on: "_root.is_legacy ? 0x100 + type_1_1.to_i : type.to_i"
          cases:
            0x00: connection_request
            0x01: handshake_answer
            0x02: handshake_answer
            0x10: chat_send
            0x11: round
            0x12: message_from
            0x100: hello_from_peer
            0x101: chat_send
            0x102: round
            0x104: message_from
enums:
  revisions: {0: unknown, 1: v1_2, 2: v1_1}
  types:
    0x00: connection_request
    0x01: connection_accepted
    0x02: connection_acknowledged
    0x10: chat_send
    0x11: round
    0x12: message_from
    # These numbers are never sent.
    0x100: keep_alive
    0x101: hello_from_peer
  types_1_1: {0: hello_from_peer, 1: chat_send, 2: round, 4: message_from}

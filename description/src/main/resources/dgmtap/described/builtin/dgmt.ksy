meta:
  id: dgmt
  title: DGMT
  endian: be
  encoding: UTF-8
  -dgmtap:
    ports: [tcp/1379]
    # A hello of 12 bytes is that of a pre-release's peer link.
    recognise: magic == "DGMT" and not (size == 12 and type == types::hello_from_client)
    type: "size == 6 ? types::keep_alive : type"
    summary: "{body}"
    hide: [is_legacy]
doc: One message between a client and the server, in revision 1.1.0.0, 1.1.0.1, 1.2.0.3 or 1.2.0.4.
params:
  - id: phase
    type: u1
    enum: revisions
    doc: The revision that the client's hello announced.
seq:
  - {id: magic, type: str, size: 4, valid: '"DGMT"'}
  - {id: size, type: u2, valid: {min: 6}, doc: "The size of the whole frame, header included."}
  - id: type
    type: u1
    enum: types
    if: size > 6
    doc: A keep-alive has no type.
    valid:
      expr: size != 0x5032 or _.to_i != 0x50 # These bytes would spell the rest of DGMTP2P.
  - id: body
    size: size - 7
    if: size > 6
    type:
      switch-on: type
      cases:
        types::hello_from_client: hello_from_client
        types::create_user: create_user
        types::login: login
        types::create_lobby: create_lobby
        types::get_lobby_list: no_fields
        types::join_lobby: join_lobby
        types::leave_lobby: no_fields
        types::kick_user_from_lobby: kick_user_from_lobby
        types::start_game: no_fields
        types::loaded_game: loaded_game
        types::give_new_pieces: give_new_pieces
        types::game_end: game_end
        types::hello_from_server: hello_from_server
        types::user_creation: user_creation
        types::login_reply: login_reply
        types::lobby_creation: lobby_creation
        types::lobby_list: lobby_list
        types::joined_lobby: joined_lobby
        types::update_client_status: update_client_status
        types::game_starting: game_starting
        types::load_game: load_game
        types::begin_game: no_fields
        types::new_pieces: new_pieces
instances:
  is_legacy:
    value: phase == revisions::v1_1_0_0 or phase == revisions::v1_1_0_1
types:
  no_fields:
    seq: []
  hello_from_client:
    -dgmtap:
      summary: version {protocol_version}
      addresses: [protocol_version] # A version is written like an IPv4 address.
      # The pre-releases announce 0.0.0.x. They follow no specification, but are nearest to 1.1.0.1.
      next-phase: >-
        protocol_version == [1, 1, 0, 0] ? revisions::v1_1_0_0 :
        protocol_version == [1, 1, 0, 1] or protocol_version[0] == 0 ? revisions::v1_1_0_1 :
        protocol_version == [1, 2, 0, 3] ? revisions::v1_2_0_3 : revisions::v1_2_0_4
    seq:
      - {id: protocol_version, size: 4, doc: The revision that the client follows.}
  create_user:
    -dgmtap:
      summary: "username={username} display_name={display_name}"
    seq:
      - {id: username_size, type: u1, if: not _root.is_legacy}
      - {id: username, type: str, size: username_size, if: not _root.is_legacy}
      - {id: display_name_size, type: u1, if: not _root.is_legacy}
      - {id: display_name, type: str, size: display_name_size, if: not _root.is_legacy}
      - {id: email_size, type: u2, if: not _root.is_legacy}
      - {id: email, type: str, size: email_size, if: not _root.is_legacy}
      - {id: encrypted_password_size, type: u2, if: not _root.is_legacy}
      - id: encrypted_password
        size: encrypted_password_size
        if: not _root.is_legacy
        doc: The password, under RSA-OAEP with the server's key.
      - id: encrypted_user_info
        size-eos: true
        if: _root.is_legacy
        doc: The whole account, under RSA-OAEP with the server's key.
  login:
    -dgmtap:
      summary: "username={username}"
    seq:
      - {id: username_size, type: u1, if: not _root.is_legacy}
      - {id: username, type: str, size: username_size, if: not _root.is_legacy}
      - {id: encrypted_password_size, type: u2, if: not _root.is_legacy}
      - {id: encrypted_password, size: encrypted_password_size, if: not _root.is_legacy}
      - id: encrypted_login_info
        size-eos: true
        if: _root.is_legacy
        doc: The username and the password, under RSA-OAEP with the server's key.
  create_lobby:
    -dgmtap:
      summary: '{lobby_name} players={player_allowed_count} port={port} {"with a password" if has_password.is_set}'
    seq:
      - {id: lobby_name_size, type: u1}
      - {id: lobby_name, type: str, size: lobby_name_size}
      - {id: player_allowed_count, type: u1, if: "_root.phase != revisions::v1_1_0_0"}
      - {id: has_password, type: flag}
      - {id: encrypted_password_size, type: u2, if: has_password.is_set and not _root.is_legacy}
      - id: encrypted_password
        size: "_root.is_legacy ? _io.size - _io.pos : encrypted_password_size"
        if: has_password.is_set
      - {id: port, type: u2, if: not _root.is_legacy, doc: Where the client listens for peers.}
      - {id: public_key, type: dsa_key, if: not _root.is_legacy}
  join_lobby:
    -dgmtap:
      summary: "lobby={lobby_id} port={port}"
      addresses: [ip_address]
      hide: [key_with_address, key_without_address]
    seq:
      - {id: lobby_id, type: u4}
      - {id: password_size, type: u1}
      - {id: password, type: str, size: password_size}
      - {id: key_with_address, type: dsa_key_outline(_io.pos + 6)}
      - {id: key_without_address, type: dsa_key_outline(_io.pos + 2)}
      - id: ip_address
        size: 4
        if: >-
          _root.phase == revisions::v1_2_0_4
          and (key_with_address.y.end == _io.size or key_without_address.y.end != _io.size)
        doc: Only 1.2.0.4 has it. The Java client announces that revision, and still leaves it out.
      - {id: port, type: u2, doc: Where the client listens for peers.}
      - id: public_key
        type: {switch-on: _root.is_legacy, cases: {true: x509_key, false: dsa_key}}
  kick_user_from_lobby:
    -dgmtap:
      summary: peer={peer_id}
    seq:
      - {id: peer_id, type: u1}
  loaded_game:
    -dgmtap:
      summary: "{answer} {peer_ids}"
    seq:
      - {id: answer, type: u1, enum: load_answers}
      - {id: peer_ids_size, type: u1, if: "answer != load_answers::success"}
      - id: peer_ids
        type: u1
        repeat: expr
        repeat-expr: peer_ids_size
        if: answer != load_answers::success
        doc: The peers that could not be reached.
  give_new_pieces:
    -dgmtap:
      summary: "{piece_count} from piece {piece_number_offset}"
    seq:
      - {id: piece_number_offset, type: u4, doc: The number of the first piece.}
      - {id: piece_count, type: u1}
  game_end:
    -dgmtap:
      summary: "{results}"
    seq:
      - {id: results_size, type: u1}
      - {id: results, type: result, repeat: expr, repeat-expr: results_size}
  result:
    -dgmtap:
      summary: peer={peer_id} rank={rank} score={score}
    seq:
      - {id: peer_id, type: u1}
      - {id: rank, type: u1, doc: "1 is the winner, and 0 is undetermined."}
      - {id: score, type: u4}
  hello_from_server:
    -dgmtap:
      summary: "{answer} {text}"
    seq:
      - {id: answer, type: u1, enum: hello_answers}
      - id: public_key
        type: {switch-on: _root.is_legacy, cases: {true: x509_key, false: rsa_key}}
        doc: The key with which clients encrypt passwords.
      - {id: text_size, type: u2, if: not _root.is_legacy}
      - {id: text, type: str, size: "_root.is_legacy ? _io.size - _io.pos : text_size"}
  user_creation:
    -dgmtap:
      summary: "{answer}"
    seq:
      - {id: answer, type: u1, enum: registration_answers}
  login_reply:
    -dgmtap:
      summary: "{answer} {display_name}"
    seq:
      - {id: answer, type: u1, enum: login_answers}
      - {id: display_name_size, type: u1, if: "answer == login_answers::success"}
      - {id: display_name, type: str, size: display_name_size, if: "answer == login_answers::success"}
  lobby_creation:
    -dgmtap:
      summary: "{answer} lobby={lobby_id}"
    seq:
      - {id: answer, type: u1, enum: creation_answers}
      - {id: lobby_id, type: u4, if: "_root.is_legacy or answer == creation_answers::success"}
      - {id: peer_id, type: u1, if: "not _root.is_legacy and answer == creation_answers::success"}
      - {id: session_id, type: u8, if: "_root.is_legacy or answer == creation_answers::success"}
  lobby_list:
    -dgmtap:
      summary: '{lobbies}{"empty" if lobbies_size == 0}'
    seq:
      - {id: lobbies_size, type: u1}
      - {id: lobbies, type: lobby, repeat: expr, repeat-expr: lobbies_size}
  lobby:
    -dgmtap:
      summary: "{lobby_id} {lobby_name} {player_count}/{player_allowed_count}"
    seq:
      - {id: lobby_id, type: u4}
      - {id: lobby_name_size, type: u1, if: "_root.phase != revisions::v1_1_0_0"}
      - {id: lobby_name, type: str, size: lobby_name_size, if: "_root.phase != revisions::v1_1_0_0"}
      - {id: player_count, type: u1}
      - {id: player_allowed_count, type: u1}
      - {id: password_protected, type: flag}
      - {id: creator_size, type: u1}
      - {id: creator, type: str, size: creator_size, doc: The display name of the lobby's creator.}
  joined_lobby:
    -dgmtap:
      summary: "{answer}{answer_1_1_0_0} {clients}"
      hide: [is_admitted, has_lobby]
    seq:
      - {id: lobby_id, type: u4, if: not _root.is_legacy}
      - {id: answer, type: u1, enum: join_answers, if: "_root.phase != revisions::v1_1_0_0"}
      - {id: answer_1_1_0_0, type: u1, enum: join_answers_1_1_0_0, if: "_root.phase == revisions::v1_1_0_0"}
      - {id: lobby_name_size, type: u1, if: has_lobby}
      - {id: lobby_name, type: str, size: lobby_name_size, if: has_lobby}
      - {id: player_allowed_count, type: u1, if: has_lobby}
      - {id: creator_peer_id, type: u1, if: has_lobby}
      - {id: peer_id, type: u1, if: has_lobby, doc: The ID of the client that has joined.}
      - {id: session_id, type: u8, if: is_admitted}
      - {id: clients_size, type: u1, if: is_admitted}
      - {id: clients, type: client, repeat: expr, repeat-expr: clients_size, if: is_admitted}
    instances:
      is_admitted:
        value: "(_root.phase == revisions::v1_1_0_0 ? answer_1_1_0_0.to_i : answer.to_i) == 0"
      has_lobby:
        value: is_admitted and not _root.is_legacy
  client:
    -dgmtap:
      summary: "{peer_id}={display_name}"
      addresses: [ip_address]
    seq:
      - {id: peer_id, type: u1}
      - {id: display_name_size, type: u1}
      - {id: display_name, type: str, size: display_name_size}
      - {id: ip_address, size: 4, doc: Where the client listens for peers.}
      - {id: port, type: u2}
      - id: public_key
        type: {switch-on: _root.is_legacy, cases: {true: x509_key, false: dsa_key}}
  update_client_status:
    -dgmtap:
      summary: "peer={peer_id} peer={peer_id_1_1} {status} {display_name} address={ip_address} port={port}"
      addresses: [ip_address]
    seq:
      - {id: lobby_id, type: u4, if: not _root.is_legacy}
      - {id: peer_id_1_1, type: u1, if: _root.is_legacy}
      - {id: status, type: u1, enum: statuses}
      - {id: peer_id, type: u1, if: not _root.is_legacy}
      - {id: display_name_size, type: u1, if: "status == statuses::joined"}
      - {id: display_name, type: str, size: display_name_size, if: "status == statuses::joined"}
      - {id: ip_address, size: 4, if: "status == statuses::joined"}
      - {id: port, type: u2, if: "status == statuses::joined"}
      - id: public_key
        type: {switch-on: _root.is_legacy, cases: {true: x509_key, false: dsa_key}}
        if: status == statuses::joined
  game_starting:
    -dgmtap:
      summary: "{answer}"
    seq:
      - {id: answer, type: u1, enum: start_answers, doc: Every answer but 0 is an unknown error.}
  load_game:
    -dgmtap:
      summary: "{pieces} turn_order={turn_order}"
      hide: [next_byte, has_turn_order]
    seq:
      - {id: pieces_size, type: u1}
      - {id: pieces, type: u1, enum: pieces, repeat: expr, repeat-expr: pieces_size}
      - {id: turn_order_size, type: u1, if: has_turn_order}
      - id: turn_order
        type: u1
        repeat: expr
        repeat-expr: turn_order_size
        if: has_turn_order
        doc: Peer IDs. This is an extension, which the Java client needs.
    instances:
      next_byte: {pos: 1 + pieces_size, type: u1, if: _io.size > 2 + pieces_size}
      has_turn_order:
        value: _io.size > 2 + pieces_size and next_byte == _io.size - 2 - pieces_size
  new_pieces:
    -dgmtap:
      summary: "{pieces} from piece {piece_number_offset}"
    seq:
      - {id: piece_number_offset, type: u4, doc: The number of the first piece.}
      - {id: pieces_size, type: u1}
      - {id: pieces, type: u1, enum: pieces, repeat: expr, repeat-expr: pieces_size}
  flag:
    -dgmtap:
      show: is_set
    seq:
      - {id: byte, type: u1}
    instances:
      is_set: {value: byte != 0}
  rsa_key:
    doc: The server's key in 1.2. The numbers are unsigned.
    seq:
      - {id: modulus_size, type: u2}
      - {id: modulus, size: modulus_size}
      - {id: exponent_size, type: u1}
      - {id: exponent, size: exponent_size}
  dsa_key:
    doc: The key with which a client signs in 1.2. The numbers are unsigned.
    seq:
      - {id: p_size, type: u2}
      - {id: p, size: p_size}
      - {id: q_size, type: u2}
      - {id: q, size: q_size}
      - {id: g_size, type: u2}
      - {id: g, size: g_size}
      - {id: y_size, type: u2}
      - {id: y, size: y_size}
  x509_key:
    doc: An RSA key in 1.1.
    seq:
      - {id: x509_size, type: u2}
      - {id: x509, size: x509_size, doc: A SubjectPublicKeyInfo in DER.}
  dsa_key_outline:
    doc: Looks ahead to find where a DSA key would end if it began at an offset. It takes no bytes.
    params:
      - {id: start, type: u4}
    seq:
      - {id: p, type: number_outline(start)}
      - {id: q, type: number_outline(p.end)}
      - {id: g, type: number_outline(q.end)}
      - {id: y, type: number_outline(g.end)}
  number_outline:
    params:
      - {id: start, type: u4}
    instances:
      byte_count: {pos: start, type: u2, if: start + 2 <= _io.size}
      end: {value: "start + 2 + (start + 2 <= _io.size ? byte_count : 0)"}
enums:
  revisions: {0: v1_2_0_4, 1: v1_2_0_3, 2: v1_1_0_1, 3: v1_1_0_0}
  types:
    0x00: hello_from_client
    0x01: create_user
    0x02: login
    0x03: create_lobby
    0x04: get_lobby_list
    0x05: join_lobby
    0x06: leave_lobby
    0x07: kick_user_from_lobby
    0x10: start_game
    0x11: loaded_game
    0x13: give_new_pieces
    0x14: game_end
    0x80: hello_from_server
    0x81: user_creation
    0x82: login_reply
    0x83: lobby_creation
    0x84: lobby_list
    0x85: joined_lobby
    0x88: update_client_status
    0x90: game_starting
    0x91: load_game
    0x92: begin_game
    0x93: new_pieces
    0x100: keep_alive # This number is never sent.
  hello_answers: {0: success, 1: wrong_protocol_version, 2: unknown_error}
  registration_answers: {0: success, 1: username_exists, 2: invalid_username, 3: invalid_password, 4: invalid_email}
  login_answers: {0: success, 1: unknown_username, 2: bad_password, 3: too_many_tries, 4: success_other_disconnected}
  creation_answers:
    {0: success, 1: invalid_password, 2: not_enough_rights, 3: invalid_player_count, 0xff: unknown_error}
  join_answers: {0: success, 1: wrong_password, 2: lobby_full, 3: unknown_error}
  join_answers_1_1_0_0: {0: success, 1: wrong_password, 2: unknown_error}
  start_answers: {0: success, 0xff: unknown_error}
  load_answers: {0: success, 1: peers_unreachable}
  statuses: {0: joined, 1: left, 2: kicked}
  pieces: {0: i, 1: j, 2: l, 3: o, 4: s, 5: t, 6: z}

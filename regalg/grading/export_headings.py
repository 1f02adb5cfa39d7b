"""What the headings of an export mean, and which question a heading or a file's name stands for.

The words in other languages are those of Moodle's language packs, with a few that teachers type.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence


def plain(heading: str) -> str:
    """The heading without case or punctuation, as the patterns here match it."""
    return re.sub(r"[\W_]+", " ", unicodedata.normalize("NFKC", heading)).strip().casefold()


def _any_of(words: str) -> str:
    return f"(?:{'|'.join(map(plain, words.split(',')))})"


_RESPONSE = _any_of(
    "Response, Antwort, Réponse, Respuesta, Risposta data, Resposta, Antwoord, Svar, Răspuns, Yanıt,"
    "Απόκριση, Ответ, Відповідь, الاستجابة, 回答, 作答紀錄, 解答, 응답"
)
_QUESTION = _any_of(
    "Question, Frage, Pregunta, Domanda, Pergunta, Questão, Vraag, Fråga, Soru, Ερώτηση, Вопрос, Питання,"
    "试题, 試題, 问题, 题目, 問題, 질문"
)
_ONLINE_TEXT = _any_of(
    "Online text, Texteingabe online, Texte en ligne, Texto en línea, Testo online, Texto online,"
    "Online tekst, Text en línia, Çevrimiçi metin, Ответ в виде текста, Текст онлайн, 在线文本,"
    "オンラインテキスト, 온라인 텍스트"
)
_ID_NUMBER = _any_of(
    "ID number, ID-Nummer, Numéro d’identification, Número de ID, Número ID, Codice identificativo,"
    "Número de identificação (ID), Nummer (ID), Număr ID, ID numarası, Αναγνωριστικός αριθμός,"
    "Индивидуальный номер, Індивідуальний номер, رقم المُعرَّف, 学号, 學號, IDナンバ, IDナンバー, id 번호"
)
_ACCOUNT = _any_of(
    "Anmeldename, Nom d’utilisateur, Nombre de usuario, Nome de utilizador, Gebruikersnaam, Nom d’usuari,"
    "Kullanıcı adı, Логин, Ім’я входу, اسم المستخدم, 用户名, ユーザ名, 사용자 아이디,"
    "Identifiant, Identificador, Identificativo, Identificatie, Tanımlayıcı, Идентификатор, Ідентифікатор,"
    "标识符, 식별자,"
    "E-Mail-Adresse, Adresse de courriel, Dirección de correo, Indirizzo email, Endereço de e-mail,"
    "E-mailadres, Adreça electrònica, E-postadress, Adresa de e-mail, E-posta adresi,"
    "Διεύθυνση ηλε.ταχυδρομείου, Адрес электронной почты, Електронна пошта, عنوان البريد الإلكتروني,"
    "电子邮件地址, 電子郵件, 電子郵件信箱, メールアドレス, 이메일 주소"
)
_FULL_NAME = _any_of(
    "Vollständiger Name, Nom complet, Nombre completo, Nome completo, Volledige naam, Tam adı, Полное имя,"
    "全名, 姓名, フルネーム, 전체 이름"
)
_LAST_NAME = _any_of(
    "Surname, Nachname, Nom de famille, Apellido(s), Cognome, Apelido, Achternaam, Cognoms, Efternamn,"
    "Soyadı, Фамилия, Прізвище, 姓, 姓氏, 성"
)
_ANSWER = (
    r"(?:answer|regexp?|(?:regular )?expression|pattern|solution|submission|lösung|risposta|答案"
    rf"|{_RESPONSE}|{_ONLINE_TEXT})"
)

# Each list is in order of preference.
ANSWER_HEADINGS = (rf"(?:(?:your|student|student s) )?{_ANSWER}s?(?: ?\d+)?", rf".*\b{_ANSWER}\b.*")
ID_HEADINGS = (
    rf"(?:(?:student|user|sis|candidate) ?)?id|student (?:number|no)|matri[ck]\w*|{_ID_NUMBER}",
    rf"user ?name|login|identifier|.* id|(?:student )?e ?mail(?: address)?|{_ACCOUNT}",
    rf"student|(?:student |full |your )?name|candidate|participant|user|{_FULL_NAME}",
    rf"(?:last|family) ?name|{_LAST_NAME}",
)
_REMARK = r"(?:please |briefly )?(?:explain|explanation|justify|justification|why|how did|show your)\b.*"
OTHER_HEADING = re.compile(
    rf"(?:right|correct|model|reference|expected) .*|(?:first|given) ?name|{_QUESTION}(?: ?\d+)?|{_REMARK}"
    r"|.*\b(?:timestamp|time|date|started|completed|submitted|duration|score|grade|points|marks?|feedback)\b.*"
    r"|comments?|notes?|remarks?|institution|department|section|attempt|state|status|group"
)
KEY_HEADINGS = {
    "question": "questions?",
    "reference": "references?",
    "require": "require(?:[sd]|ments?)?",
    "alphabet": "alphabets?|σ|sigma",
    "syntax": "syntax|notation",
}
MOODLE_RESPONSE = re.compile(rf"{_RESPONSE} ?\d+")
MOODLE_QUESTION = re.compile(rf"{_QUESTION} ?\d+")
ONLINE_TEXT = re.compile(_ONLINE_TEXT)

_NUMBER = r"(\d+(?:\.\d+)*+(?:[a-z]| ?\([a-z]\))?)(?![a-z\d])"
_TASK = rf"(?:{_QUESTION}|q|ex|exercise|problem|task|aufgabe|exercice|ejercicio|第)[ ._#-]*"
_NUMBERED_ANSWER = re.compile(rf"(?:your )?{_ANSWER}(?: to| for)?[ _]?(?:{_TASK})?{_NUMBER}")
_NUMBERED_TASK = re.compile(
    rf"(?:{_TASK}|\(?(?=[\d.]+[a-z]?(?:[.):、]|$)|\d+ ?\([a-z]\))){_NUMBER}(.*)", re.DOTALL
)
_TASK_IN_NAME = re.compile(rf"(?<![a-z]){_TASK}{_NUMBER}")
# Moodle's report of grades has "Q. 1 /2.00", and Google Forms adds "[Score]".
_ABOUT_A_TASK = re.compile(
    rf"\W*(?:{_REMARK}|(?:score|points|marks?|grade|feedback|comments?)\W*)"
    r"| */ *[\d.,]+|.*\[(?:score|feedback)]",
    re.DOTALL,
)


def key_columns(headings: Sequence[str]) -> dict[str, list[int]]:
    """The columns that have each of the `KEY_HEADINGS`."""
    return {
        name: [index for index, heading in enumerate(headings) if re.fullmatch(pattern, plain(heading))]
        for name, pattern in KEY_HEADINGS.items()
    }


def is_key_header(headings: Sequence[str]) -> bool:
    columns = key_columns(headings)
    return bool(columns["question"] and columns["reference"])


def answer_number(heading: str) -> str | None:
    """The number of a heading such as `Response 2`."""
    found = _NUMBERED_ANSWER.fullmatch(_folded(heading))
    return _canonical(found[1]) if found else None


def question_number(heading: str) -> str | None:
    """The number of a heading that asks a question. One about its marks or its reasons has none.

    >>> [question_number(h) for h in ("2", "Q02", "2(b) Draw it", "第2题", "Q2 score", "2 or more a's")]
    ['2', '2', '2b', '2', None, None]
    """
    found = _NUMBERED_TASK.fullmatch(_folded(heading))
    return _canonical(found[1]) if found and not _ABOUT_A_TASK.fullmatch(found[2]) else None


def any_number(heading: str) -> str | None:
    return answer_number(heading) or question_number(heading)


def numbers_in_name(name: str) -> set[str]:
    """The questions that the name of a file or a folder mentions, as `hw3_q2` does."""
    numbers = {_canonical(number) for number in _TASK_IN_NAME.findall(_folded(name))}
    return numbers or set(filter(None, [any_number(name)]))


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _canonical(number: str) -> str:
    return re.sub(r"[ ()]|(?<![\d.])0+(?=\d)|\.0$", "", number)
